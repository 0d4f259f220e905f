"""Reads that shape an answer: grids, scorecards, overviews and files."""
