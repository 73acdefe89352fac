"""The catalogue of each language, and the command that keeps them in step with the source."""
