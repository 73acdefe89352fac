"""The starter file, and the editor: a local server and its page."""
