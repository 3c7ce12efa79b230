"""What the event graph and the terms show before any run."""
