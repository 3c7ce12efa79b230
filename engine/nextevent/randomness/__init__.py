"""Uniform generators, their streams, and the distributions drawn from them."""
