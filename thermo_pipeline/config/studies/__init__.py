"""The plant studies' sections of the inspection file."""
