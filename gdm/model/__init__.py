"""From a plant as written to one immutable, resolved model."""
