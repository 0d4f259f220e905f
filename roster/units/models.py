"""The first migration imports this default from here."""

from roster.models.units import saturday_and_sunday

__all__ = ["saturday_and_sunday"]
