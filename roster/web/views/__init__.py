"""A view authorises, calls one action, and renders."""
