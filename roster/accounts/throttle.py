"""Sessions store their sign-in backend by this path."""

from roster.web.throttle import ThrottledBackend

__all__ = ["ThrottledBackend"]
