# Random arrivals, random service and `servers` servers. With one server, theory gives a mean delay of
# lambda / (mu * (mu - lambda)), which is 9 here. Try --set lambda=0.7, where it is 2.33.
title: The M/M/c queue

parameters:
  lambda: {value: 0.9, description: Arrivals in a unit of time}
  mu: {value: 1, description: Services in a unit of time by one busy server}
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
  Wq: {value: mean(delay), description: Mean delay before service}
  Lq: {value: time_average(size(line)), description: Mean number waiting}

run:
  until: 100000
