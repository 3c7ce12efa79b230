description: Makes several parts of each entity.
settings:
  to: {kind: exits, required: true, description: Where the parts go.}
  copies: {kind: per_entity, default: 1, description: How many parts go to each.}
entrance: enter

attributes:
  family: 0
  parts: 0

events:
  enter:
    takes: {it: entity}
    do:
      - let wanted = copies
      - {require: wanted >= 1 and wanted == floor(wanted), otherwise: "`copies` must be a whole number from 1"}
      - it.family = it.id
      - it.parts = wanted * sum_over(to, 1)
      - total_entered += it.parts - 1
      - {if: any_block(when_full == block), then: [it._holder = no_holder]}
    schedule: [{event: send, with: {it: it, left: wanted}}]
  send:
    takes: {it: entity, left: number}
    schedule:
      - {for_each: to, event: each, with: {it: copy(it)}}
      - {event: send, if: left > 1, after: 0, priority: -5, with: {it: it, left: left - 1}}
