"""Giving someone all that the site holds about her, and forgetting who she was once she has left."""
