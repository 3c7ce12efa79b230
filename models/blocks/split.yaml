description: Makes several parts of each entity.
starter: {copies: 2}
include: [flow]
settings:
  to: {kind: exits, required: true, description: Where the parts go.}
  copies: {kind: per_entity, default: 1, common: true, description: How many parts go to each.}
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
      - {only_if: counts_wholes, repeat: it.parts - 1, do: ["add(total_extra_parts, it._whole)"]}
      - unblock
    schedule: [{event: send, with: {it: it, left: wanted}}]
  send:
    takes: {it: entity, left: number}
    do:                        # The first part takes all that is held.
      - {only_if: "any_over(seized, true)", use: [let holder = it, {for_each: seized, use: it.each.held = 0}]}
    schedule:
      - {for_each: to, event: each, with: {it: "copy(holder if position == 1 and any_over(seized, true) else it)"}}
      - {event: send, if: left > 1, after: 0, priority: -5, with: {it: it, left: left - 1}}
