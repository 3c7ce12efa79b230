# Shows how to call off an event. Each caller's hang-up is scheduled on arrival, and cancelled on an answer.
# The expected values are those of the Erlang A formula.
title: Callers who hang up
time_unit: minutes

parameters:
  agents: 3

inputs:
  gap: exponential(rate=3.5)
  patience: exponential(mean=2)
  talk: exponential(mean=1)

entities:
  caller: {}                 # Needs no attributes: every entity has an id.

state:
  busy: 0

queues:
  on_hold: {of: caller}

events:
  start:
    schedule: [call]
  call:
    do:
      - let c = new(caller)
      - add(on_hold, c)
    schedule:
      - {event: call, after: gap}
      - {event: hang_up, after: patience, with: {c: c}}
  answer:
    when: size(on_hold) > 0 and busy < agents
    do:
      - let c = take(on_hold)
      - busy += 1
    cancel:
      - {event: hang_up, with: {c: c}}    # Only this caller's.
    schedule:
      - {event: finish, after: talk}
  hang_up:
    takes: {c: caller}
    do:
      - remove(on_hold, c)
  finish:
    do:
      - busy -= 1

measures:
  lost: {value: count(hang_up) / count(call), expect: 0.247182, description: Share of callers who hang up}
  holding: {value: time_average(size(on_hold)), expect: 1.730275, description: Callers on hold}

run:
  until: 2050
  warmup: 50                 # The empty start is left out of the measures.
  replications: 20
