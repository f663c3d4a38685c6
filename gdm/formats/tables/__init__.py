"""Tables in CSV and xlsx files: couplings, event logs and counts."""
