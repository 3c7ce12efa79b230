"""Between a file and its nodes, which are checked against the schema."""
