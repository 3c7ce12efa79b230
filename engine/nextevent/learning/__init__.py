"""From a log to a model of blocks, and a check of that model against days that it was not fitted to."""
