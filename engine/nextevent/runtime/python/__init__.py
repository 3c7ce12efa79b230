"""The runtime that defines the semantics."""
