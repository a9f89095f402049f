"""Results as people read them: sentences, headline numbers, chart specs and the briefing. No Streamlit."""
