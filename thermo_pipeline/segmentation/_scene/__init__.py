"""The steps that tell a surface from the rest of its picture, which `segmentation.surface` joins."""
