"""What the pages share: state, controls, navigation and the chart component."""
