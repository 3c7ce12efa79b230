# Many things happen at time 5. Immediate events go first, then conditional ones, then timed ones by priority
# and then in the order they were scheduled. Watch it with: nextevent trace same_instant
title: The order of events at one instant
description: Each event appends its digit to `order`.

state:
  order: 0
  armed: false

events:
  start:
    schedule:
      - {event: mark, after: 5, with: {digit: 6}}
      - {event: mark, after: 5, with: {digit: 9}}               # Will be cancelled.
      - {event: mark, after: 5, with: {digit: 7}}
      - {event: mark, after: 5, with: {digit: 5}, priority: 1}
      - {event: lead, after: 5}
      - {event: mark, after: 10, with: {digit: 9}}              # An event at `until` does not happen.
  lead:
    priority: 2
    do:
      - order = order * 10 + 1
      - armed = true
    cancel:
      - {event: mark, with: {digit: 9}}                         # The earliest match only.
    schedule:
      - {event: mark, after: 0, with: {digit: 8}}               # Timed, so it joins the back.
      - {event: mark, with: {digit: 2}}                         # Immediate.
      - {event: mark, with: {digit: 3}}
  fire:
    when: armed
    do:
      - order = order * 10 + 4
      - armed = false
  mark:
    takes: {digit: number}
    do:
      - order = order * 10 + digit

measures:
  seen: {value: order, expect: 12345678}
  finished_at: {value: now, expect: 10}

run:
  until: 10
  replications: 1
