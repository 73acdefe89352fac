"""The colours of every chart, page and sheet."""

PALETTE = {
    "ink": "#1c2630",
    "muted": "#5b6773",
    "rule": "#d5dbe1",
    "wash": "#f2f5f7",
    "accent": "#17466b",
    "alert": "#b3261e",
    "alert_wash": "#fcecea",
    "caution": "#8f5400",
    "caution_wash": "#fdf5e6",
}
SERIES = ("#2f6690", "#e08a2c", "#8fa3b3", "#8a4a6b", "#4d9078")
"""For the series of a chart, in order."""
