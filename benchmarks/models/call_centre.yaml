title: A call centre with priorities and callers who hang up

entities:
  caller: {arrived: now, urgent: bernoulli(0.3)}

state:
  busy: 0

queues:
  on_hold: {of: caller, order: {highest: urgent}}

tallies: [wait]

events:
  start:
    schedule: [{event: call, after: exponential(rate=20)}]
  call:
    do: [let c = new(caller), "add(on_hold, c)"]
    schedule:
      - {event: call, after: exponential(rate=20)}
      - {event: hang_up, if: busy == 20, after: exponential(mean=2), with: {c: c}}
  pick_up:
    when: size(on_hold) > 0 and busy < 20
    do: [let c = take(on_hold), busy += 1, "record(wait, now - c.arrived)"]
    cancel: [{event: hang_up, with: {c: c}}]
    schedule: [{event: finish, after: exponential(mean=1)}]
  hang_up:
    takes: {c: caller}
    do: ["remove(on_hold, c)"]
  finish:
    do: [busy -= 1]

measures:
  answer: mean(wait)

run: {until: 10000}
