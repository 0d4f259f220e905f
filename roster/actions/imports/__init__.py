"""Importing staff, wishes and rosters from spreadsheets."""
