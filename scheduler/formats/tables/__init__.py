"""Reads the spreadsheets that wards keep, however they are saved and laid out."""
