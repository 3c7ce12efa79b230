"""The runtime that compiles a routine table to machine code, through llvmlite."""
