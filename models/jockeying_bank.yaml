# Blocks mixed with events of your own: arrivals and the exit are blocks, and the tellers are written out.
# The bank is that of Law and Kelton's Simulation Modeling and Analysis, section 2.6.
title: A bank with a line for each teller
description: Customers join the shortest line, and move when another gets shorter. How many tellers are enough?
time_unit: minutes

parameters:
  tellers: {value: 5, min: 1, max: 12}

sets:
  teller: tellers

state:
  at: {per: teller, charted: false}      # Customers at each teller, with the one in service.
  busy: {per: teller, charted: false}
  waiting: 0

queues:
  line: {of: entity, per: teller, charted: false}

tallies: [wait]

blocks:
  door: {type: arrivals, gap: exponential(mean=1), until: 17:00, to: choose}
  street: {type: exit}

events:
  choose:                    # The leftmost of the shortest lines.
    takes: {c: entity}
    do:
      - let best = 1
      - let k = 0
      - repeat: tellers
        do: [k += 1, "best = k if at[k] < at[best] else best"]
      - at[best] += 1
      - waiting += 1
      - add(line[best], c)
  begin:
    per: teller
    when: not busy[teller] and size(line[teller]) > 0
    do:
      - let c = take(line[teller])
      - busy[teller] = true
      - waiting -= 1
      - record(wait, now - c.arrived)
    schedule:
      - {event: finish, after: exponential(mean=4.5), with: {c: c, here: teller}}
  finish:                    # Look for the nearest line that is now longer by two.
    takes: {c: entity, here: number}
    do:
      - busy[here] = false
      - at[here] -= 1
      - let longer = 0
      - let k = 0
      - repeat: tellers
        do:
          - k += 1
          - if: at[k] > at[here] + 1 and (longer == 0 or abs(k - here) < abs(longer - here))
            then: [longer = k]
    schedule:
      - {event: street, with: {it: c}}
      - {event: jockey, if: longer > 0, with: {old: longer, better: here}}
  jockey:                    # The last in line moves.
    takes: {old: number, better: number}
    do:
      - repeat: size(line[old]) - 1
        do: ["add(line[old], take(line[old]))"]
      - add(line[better], take(line[old]))
      - at[old] -= 1
      - at[better] += 1

measures:
  mean_wait: mean(wait)
  mean_waiting: time_average(waiting)
  moves: {value: count(jockey), description: How many times someone changed lines}

sweep:
  tellers: [5, 6, 7]

run: {start: 09:00, replications: 400}    # With no `until`, a day ends when the last customer has left.
