"""The Open-PSA Model Exchange Format, version 2.0d (Epstein and Rauzy, 2008), read and written."""
