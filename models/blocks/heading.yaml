# Stands on the way out of a block that is a place, or that has `via`.
description: Notes where an entity is, and where it is bound.
settings:
  place: {kind: number}
  way: {kind: number}
  goal: {kind: number}
  to: {kind: exit}
entrance: pass

shared:
  attributes:
    _place: 0
    _way: 0
    _goal: 0

events:
  pass:
    takes: {it: entity}
    do:
      - {if: given(place), then: [it._place = place]}
      - {if: given(way), then: [it._way = way]}
      - {if: given(goal), then: [it._goal = goal]}
    schedule: [{event: to, with: {it: it}}]
