# Each calendar of a model becomes one of these. `times` rise from 0.
description: A number that changes at set times.
settings:
  times: {required: true}
  values: {required: true}
  every: {default: never}

parameters:
  starts: times
  levels: values

state:
  self: 0                      # It stands still from `closing` on, so that those on duty then finish the work.
  _rostered: {charted: false}  # It goes on.
  step: {charted: false}
  began: {charted: false}      # When the current cycle did.

inputs:
  gap: poisson_gap(starts, levels, every=every)

terms:
  most: max(levels)
  rostered: _rostered if closes else self
  next: began + (starts[step + 1] if step < size(starts) else every)

events:
  start:
    do:
      - {if: given(every), then: [began = floor(now / every) * every]}
      - repeat: size(starts)
        do: [step += step < size(starts) and next <= now]
      - self = levels[step]
      - {if: closes, then: [_rostered = self]}
    schedule:
      - {event: change, after: "max(0, next - now)"}
  change:
    background: {only_if: closes, use: true}
    priority: 1000             # The new value holds for all that happens at this instant.
    do:
      - if: given(every) and step == size(starts)
        then: ["began = (round(began / every) + 1) * every", step = 0]
      - step += 1
      - {if: not closes or now < closing, then: ["self = levels[step]"]}
      - {if: closes, then: ["_rostered = levels[step]"]}
    schedule:
      - {event: change, after: "max(0, next - now)"}
