"""The General Dependency Model as a pgmpy Bayesian network. Only `bayes` imports pgmpy."""
