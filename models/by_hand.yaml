# No randomness: the times come from lists, so every step can be checked on paper.
# See the steps with: nextevent trace by_hand
title: Ten parts on two machines, as worked by hand
time_unit: minutes

parameters:
  machines: 2
  gaps: [1.5, 14.2, 3.4, 3.7, 19.5, 2.9, 3.9, 1.5, 2.7]
  durations: [20.2, 19.4, 20.1, 16, 19.5, 24.1, 18.1, 19.2, 21.7, 15.5]

inputs:
  gap: replay(gaps, then=never)   # The values in order, and then no more arrivals.
  duration: replay(durations)

entities:
  part:
    arrived: now

state:
  busy: 0

queues:
  buffer: {of: part}

tallies: [delay]

events:
  start:
    schedule: [arrive]
  arrive:
    do:
      - add(buffer, new(part))
    schedule:
      - {event: arrive, after: gap}
  load:
    # No edge leads here. A conditional event happens by itself, whenever its `when` is true.
    when: size(buffer) > 0 and busy < machines
    do:
      - let p = take(buffer)
      - busy += 1
      - record(delay, now - p.arrived)
    schedule:
      - {event: unload, after: duration}
  unload:
    do:
      - busy -= 1

measures:
  mean_delay: {value: mean(delay), expect: 10.51}
  longest_delay: {value: maximum(delay), expect: 32.3}
  mean_buffer: {value: time_average(size(buffer)), expect: 105.1 / 101.1}
  fullest_buffer: {value: time_maximum(size(buffer)), expect: 4}
  finished_at: {value: now, expect: 101.1}

run:
  replications: 1                 # With no `until`, the run ends when nothing is pending.
