"""Our speed beside that of other decoders. docs/reference/performance.md gives the method and the figures."""
