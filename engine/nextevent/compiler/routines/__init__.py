"""What a routine table is made of, and how one is written."""
