"""From images to temperatures and their areas. Pixels stop here."""
