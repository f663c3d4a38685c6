"""The tables of what is estimated from operating data."""
