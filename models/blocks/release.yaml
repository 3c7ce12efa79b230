description: Gives back what was seized.
settings:
  pool: {kind: blocks, of: pool, description: "What is given back; otherwise all that is held."}
  after: {kind: per_entity, time: true, common: true, description: "How much longer the units stay busy, as when a bed is cleaned."}
  to: {kind: exit, description: Where they go next.}
entrance: enter

refuse:
  - if: not any_over(released, true) or any_over(pool, not each.is_seized)
    at: pool
    because: "only what a `seize` takes can be released. A station gives back its own `pool` when the service ends"
  - if: any_over(pool, not is_otherwise)
    at: pool
    because: "all that is held of a pool is given back, so give no number. For units that one service alone needs, give that station a `pool`"

events:
  enter:
    takes: {it: entity}
    do:
      - {only_if: not given(after), for_each: released, use: each.let_go}
    schedule:
      - only_if: given(after)
        event: turn_round
        if: any_over(released, it.each.held > 0)
        after: after
        with: {it: it}
      - {event: go_on if given(after) else to, with: {it: it}}
  go_on:
    only_if: given(after)
    takes: {it: entity}
    do: [{for_each: released, use: it.each.held = 0}]
    schedule: [{event: to, with: {it: it}}]
  turn_round:
    only_if: given(after)
    takes: {it: entity}
    priority: 1
    do: [{for_each: released, use: each.let_go}]
