"""The next-event loop, twice: `python` defines what a routine table means, and `native` does the same, fast."""
