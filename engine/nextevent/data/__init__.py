"""Reading analysts' files, and fitting distributions to what they hold."""
