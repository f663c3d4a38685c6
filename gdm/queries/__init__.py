"""The analyst's questions, as plain functions."""
