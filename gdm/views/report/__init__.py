"""The report: one self-contained HTML file that a reviewer can read, print and reproduce."""
