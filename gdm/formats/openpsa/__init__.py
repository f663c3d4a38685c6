"""The Open-PSA Model Exchange Format, version 2.0d (Epstein and Rauzy, 2008), read and written."""

from gdm.formats.openpsa.reader import read_openpsa

__all__ = ["read_openpsa"]
