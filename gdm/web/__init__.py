"""The workbench: one page, and the local server behind it."""
