"""Whether the advice is worth following, on simulated zones. docs/reference/repairs.md gives the method."""
