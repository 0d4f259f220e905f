"""Anonymising someone who has left."""
