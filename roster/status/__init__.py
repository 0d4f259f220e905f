"""Whether the site is well: its processes, its queues and its database."""
