"""What the models share. `../models/` and `loop.c` have the same figures, and the benchmark checks the answers."""

QUEUE_RATE = 0.9
GAMMA = (2.5, 0.4)  # Shape and scale.
LOGNORMAL = (-0.125, 0.5)  # Of the logarithm.
STATIONS, NETWORK_RATE = 20, 0.7
AGENTS, CALL_RATE, PATIENCE, URGENT = 20, 20.0, 2.0, 0.3
