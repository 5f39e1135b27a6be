"""The nodes of a saturated graph in memory, grouped by an equivalence that a `Kind` declares."""
