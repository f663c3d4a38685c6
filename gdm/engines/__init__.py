"""Three ways to solve a resolved model, and the choice between them."""
