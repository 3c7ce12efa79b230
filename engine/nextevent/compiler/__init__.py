"""From a `Model` to its event graph and its routine table."""
