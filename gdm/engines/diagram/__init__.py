"""The exact engine for whole plants: a binary decision diagram, swept with the shared conditions.

state → circuit → order → bdd → plan → sweep. docs/architecture.md describes each step.
"""
