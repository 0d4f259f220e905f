"""Staffing plans: how many people of each role each department needs in each band of the day."""
