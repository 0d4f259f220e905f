"""Copies of a period in which to try things, and making one real."""
