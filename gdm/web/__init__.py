"""The event-assessment dashboard: one page, and the local server behind it."""
