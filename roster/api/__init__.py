"""The JSON API. Like a page, an endpoint authorises, calls one action, and answers."""
