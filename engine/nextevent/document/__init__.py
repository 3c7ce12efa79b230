"""The results of a study as typed records, from which `spec/results.schema.json` is made.

A key that is `NotRequired` is given only where it applies, or is missing from files that an earlier release stored.
"""
