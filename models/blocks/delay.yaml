description: Holds each entity for a time, with room for all.
settings:
  time: {kind: per_entity, required: true, description: How long each stays.}
  to: {kind: exit, description: Where they go next.}
entrance: enter

state:
  present: 0

events:
  enter:
    takes: {it: entity}
    do:
      - present += 1
      - {if: any_block(when_full == block), then: [it._holder = no_holder]}
    schedule: [{event: leave, after: time, with: {it: it}}]
  leave:
    takes: {it: entity}
    do: [present -= 1]
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_present: {value: time_average(present), description: "Mean number in {self}"}
