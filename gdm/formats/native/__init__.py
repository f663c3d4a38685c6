"""The plant and event files of this program, in YAML or JSON."""
