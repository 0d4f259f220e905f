"""The whole database in one file, which SQLite and PostgreSQL, and every later version, can restore."""
