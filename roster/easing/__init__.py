"""What would ease it? Trades between goals, and taking one."""
