"""SAPHIRE's MAR-D files, which hold a whole project as text."""
