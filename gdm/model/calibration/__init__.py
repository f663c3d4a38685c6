"""Causes fitted to a conventional model, so that they reproduce it until the plant states a difference."""
