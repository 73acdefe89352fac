"""Files that hold finished temperatures, not a camera's counts: tables, arrays and TIFFs."""
