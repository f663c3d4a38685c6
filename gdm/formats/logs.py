"""The public readers of an event log, and of the table of demands that goes with it."""

from gdm.formats.tables.logs import read_log, read_service

__all__ = ["read_log", "read_service"]
