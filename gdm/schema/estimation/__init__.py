"""Operating data as the estimators take them, and the estimates that they return."""
