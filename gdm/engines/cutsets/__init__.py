"""Minimal cut sets: finding them all, and ranking them by their probability with dependence."""
