# A Monte Carlo study: no time passes, and each replication is one draw of the system's life.
# The lives are very skewed, so an interval from a few replications would mislead.
title: Time to failure of one component in series with two in parallel

inputs:
  life: weibull(shape=0.5, scale=1)

state:
  fails_at: 0

events:
  start:
    do:
      - fails_at = min(life, max(life, life))    # Three mentions, three independent draws.

measures:
  time_to_failure: {value: fails_at, expect: 7 / 9}

run:
  replications: 100000
