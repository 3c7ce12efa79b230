"""Carrying out `optimise`: a search, and then a test of what it found on other random numbers."""
