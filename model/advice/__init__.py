"""From a survey to a verdict and a safe rule, by one fit through the harvest engine. docs/advice.md has the method."""
