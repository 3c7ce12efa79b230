"""A log file, to visits."""
