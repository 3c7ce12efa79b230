# A calendar with `draw` becomes one of these.
description: A number that is drawn afresh at set intervals.
settings:
  draw: {kind: number, required: true, description: "What is drawn, such as `gamma(shape=20, scale=1/20)`."}
  every: {kind: number, required: true, description: "The time between draws, such as `1 day`."}

state:
  self: 0

events:
  start:
    do:
      - {require: every > 0, otherwise: "`every` must be above 0"}
      - self = draw
    schedule: [{event: change, after: every - now % every}]
  change:
    background: {only_if: closes, use: true}
    priority: 1000
    do: [{if: not closes or now < closing, then: [self = draw]}]
    schedule: [{event: change, after: every}]
