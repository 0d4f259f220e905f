"""A module for each subject, with its shapes beside its endpoints. A docstring here goes into the description."""
