"""Charts and thermograms, and their colours."""
