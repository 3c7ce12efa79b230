"""The counters that a run keeps, and the rows that it emits from them."""
