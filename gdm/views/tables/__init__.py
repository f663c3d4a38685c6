"""Results as tables, which the terminal, CSV files, the report and the dashboard all show."""
