# Stands wherever one of a model's own events sends an entity to a block.
description: Counts an entity in.
settings:
  to: {kind: exit}
entrance: enter

events:
  enter:
    takes: {it: entity}
    do: [total_entered += 1]
    schedule: [{event: to, with: {it: it}}]
