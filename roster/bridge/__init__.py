"""From rows to a Ward and back: judges and snapshots."""
