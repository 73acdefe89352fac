"""How well overlapping frames are joined, and that look-alikes are not."""
