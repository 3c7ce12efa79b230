# The model to read first. Times are in minutes, and a # starts a comment.
nextevent: 1
title: A small bank
description: How long do customers wait in an eight-hour day, and how busy are the tellers?
time_unit: minutes
assumptions:
  - The bank opens empty, and customers arrive at the same rate all day.
  - There is one line, and nobody leaves it.

parameters:                  # Numbers to experiment with: try --set tellers=3
  tellers: 2

inputs:                      # Each mention of an input draws a new value.
  gap: exponential(mean=10)
  service: uniform(min=15, max=25)

entities:                    # Things that move through the system, and what each remembers.
  customer:
    arrived: now

state:                       # Numbers that events change.
  busy: 0

queues:
  line: {of: customer}

tallies: [wait]              # Collections of observations.

events:
  start:                     # Happens once, at time 0.
    schedule: [arrive]
  arrive:
    do:
      - add(line, new(customer))
    schedule:
      - event: arrive        # Each arrival sets up the next.
        after: gap
      - event: begin         # With no `after`, it happens at once.
        if: busy < tellers
  begin:
    do:
      - let c = take(line)
      - busy += 1
      - record(wait, now - c.arrived)
    schedule:
      - event: finish
        after: service
  finish:
    do:
      - busy -= 1
    schedule:
      - event: begin
        if: size(line) > 0

measures:                    # The answers, worked out at the end of each day.
  mean_wait: mean(wait)
  line_length: time_average(size(line))
  utilisation: time_average(busy / tellers)

run:
  until: 480
  replications: 100          # A hundred different days.
