"""One module for each kind of file that a document or its tables can become."""
