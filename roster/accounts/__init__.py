"""A path that is named from outside."""
