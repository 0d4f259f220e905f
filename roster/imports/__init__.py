"""Bringing in the spreadsheets that a ward already has: upload, preview, then apply."""
