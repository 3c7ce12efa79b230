"""From what the runs emitted to estimates, comparisons and doubts."""
