"""From the text of an expression to a term whose names and types are checked."""
