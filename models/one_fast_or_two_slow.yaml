# Shows scenarios. Both meet the same customers, so even a small difference between them shows clearly.
# Try --set run.common_random_numbers=false to see how much that is worth.
title: One fast server or two slow ones?

parameters:
  lambda: 10
  mu: 11
  servers: 1
  known_delay: 0.90909

inputs:
  gap: exponential(rate=lambda)
  service: exponential(rate=mu)

state:
  busy: 0

queues:
  line: {of: number}         # Each customer is just the time at which they arrived.

tallies: [delay]

events:
  start:
    schedule:
      - {event: arrive, after: gap}
  arrive:
    do:
      - add(line, now)
    schedule:
      - {event: arrive, after: gap}
      - {event: begin, if: busy < servers}
  begin:
    do:
      - busy += 1
      - record(delay, now - take(line))
    schedule:
      - {event: depart, after: service}
  depart:
    do:
      - busy -= 1
    schedule:
      - {event: begin, if: size(line) > 0}

measures:
  Wq: {value: mean(delay), expect: known_delay, description: Mean delay before service}
  W: {value: Wq + 1 / mu, description: Mean delay plus service}

run:
  until: 2100
  warmup: 100
  replications: 20

scenarios:                   # The first is the baseline.
  one_fast: {}
  two_slow: {servers: 2, mu: 5.5, known_delay: 0.86580}
