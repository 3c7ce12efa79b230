"""Carrying out a study: its scenarios, its replications and the document of its results."""
