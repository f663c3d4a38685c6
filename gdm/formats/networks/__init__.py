"""The Bayesian network, as the files of other programs."""
