"""Running jobs and periodic chores."""
