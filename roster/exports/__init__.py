"""Files to print, to fill in, or to pass on."""
