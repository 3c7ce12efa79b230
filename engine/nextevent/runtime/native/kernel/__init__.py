"""The generic part of the native runtime: portable code with pointers, which is translated and never run as Python."""
