# The first program of Law and Kelton's "Simulation Modeling and Analysis". With their generator, their streams
# and their way of drawing, it gives their results to the last digit.
title: The single-server queue of Law and Kelton, draw for draw
time_unit: minutes

parameters:
  servers: 1

inputs:
  gap:
    draw: -1.0 * ln(random())     # Our own exponential takes ln(1 - u), and theirs takes ln(u).
    stream: 1
  service:
    draw: -0.5 * ln(random())
    stream: 2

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
  mean_delay: {value: mean(delay), expect: 0.524871}
  mean_queue: {value: time_average(size(line)), expect: 0.540076}
  utilisation: {value: time_average(busy), expect: 0.510693}
  finished_at: {value: now, expect: 971.847}

run:
  stop_when: count(begin) >= 1000
  generator: lcgrand
  replications: 1
