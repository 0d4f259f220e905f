"""Views, forms and middleware. No other layer knows HTTP."""
