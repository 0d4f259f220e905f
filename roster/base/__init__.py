"""What every layer needs, and that needs no database."""
