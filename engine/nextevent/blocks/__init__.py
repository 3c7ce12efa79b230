"""Blocks and calendars, written out as the plain events that they stand for."""
