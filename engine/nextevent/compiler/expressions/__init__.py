"""Lowering expressions: arithmetic, draws and queues."""
