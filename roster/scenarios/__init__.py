"""What if: scenarios, the fewest hires, and sick calls."""
