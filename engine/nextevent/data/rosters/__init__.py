"""Calendars as people type them, in a model or in a sheet, to one standard spelling."""
