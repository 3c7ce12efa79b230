"""Lowering declarations, events and the course of a replication."""
