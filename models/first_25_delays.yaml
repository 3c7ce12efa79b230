# A queue that starts empty is not yet in its steady state: the first 25 customers wait 2.12 on average,
# though the long-run mean is 8.1. This study ends on a count, and not at a time.
title: The first 25 delays of an M/M/1 queue at 90% load

parameters:
  lambda: 1
  mu: 10 / 9
  servers: 1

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
  Wq: {value: mean(delay), expect: 2.12449}

run:
  stop_when: count(begin) >= 25
  replications: 10000
