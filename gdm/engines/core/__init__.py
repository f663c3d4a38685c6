"""What the engines have in common: the numbers as arrays, the logic and its simplification, and workers."""
