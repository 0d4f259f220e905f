"""Staffing plans: entering one, solving it, and taking its figures to a unit."""
