"""The steps of bridge detection, which `segmentation.bridges` joins."""
