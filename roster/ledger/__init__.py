"""Fairness that carries over from one published roster to the next."""
