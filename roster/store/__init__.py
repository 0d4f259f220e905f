"""The reads and locks that the layers above share, and who may do what."""
