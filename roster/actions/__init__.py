"""Every write. An action takes keyword arguments, owns its transaction, and raises Refusal to say no."""
