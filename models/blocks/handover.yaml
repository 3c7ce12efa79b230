# Stands wherever a block sends an entity to one of a model's own events.
description: Counts an entity out.
include: [flow]
settings:
  to: {kind: exit}
entrance: leave

events:
  leave:
    takes: {it: entity}
    do: [total_left += 1, {if: not entities_return, then: [end]}]
    schedule: [{event: to, with: {it: it}}]
