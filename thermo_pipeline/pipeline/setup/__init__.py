"""Each zone's conditions, references and drawn regions, and one task for each image."""
