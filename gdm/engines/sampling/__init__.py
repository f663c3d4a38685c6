"""The engine for plants that share too many conditions for an exact answer."""
