# Each calendar of a model becomes one of these. `times` rise from 0.
description: A number that changes at set times.
settings:
  times: {required: true}
  values: {required: true}
  every: {default: never}
  again: {default: 1}          # The first of the times that repeat.

parameters:
  starts: times
  levels: values

state:
  self: 0                      # It stands still from `closing` on, so that those on duty then finish the work.
  _rostered: {charted: false}  # It goes on.
  step: {charted: false}
  began: {charted: false}      # When the current cycle did, less the lead-in.
  changed_at: {charted: false}
  _opened: {charted: false}    # The time for which it had been above 0, by `_counted_to`.
  _counted_to: {charted: false}

inputs:
  gap: poisson_gap(starts, levels, every=every, lead_in=lead_in if given(again) else omitted)
  open_time: _opened + (now - _counted_to if self > 0 else 0)

terms:
  most: max(levels)
  rostered: _rostered if closes else self
  next: began + (starts[step + 1] if step < size(starts) else lead_in + every)
  is_watched: >-
    asked(open_time) or any_block(given(breaks) or given(maintenance) or given(slots) or given(opening_hours))
  repeats: given(every)
  lead_in: starts[again] if given(again) else 0
  scaled_gap: poisson_gap(starts, levels, every=every, lead_in=lead_in if given(again) else omitted, scale=caller.factor)

events:
  start:
    do:
      - {if: given(every), then: ["began = floor((max(0, now - lead_in) if given(again) else now) / every) * every"]}
      - repeat: size(starts)
        do: [step += step < size(starts) and next <= now]
      - self = levels[step]
      - {if: is_watched, then: ["changed_at = began + starts[step]", _counted_to = now]}
      - {if: closes, then: [_rostered = self]}
    schedule:
      - {event: change, after: "max(0, next - now)"}
  change:
    background: {only_if: closes, use: true}
    priority: 1000             # The new value holds for all that happens at this instant.
    do:
      - if: given(every) and step == size(starts)
        then: ["began = (round(began / every) + 1) * every", step = again - 1 if given(again) else 0]
      - step += 1
      - {if: is_watched, then: [changed_at = now, _opened = open_time, _counted_to = now]}
      - {if: not closes or now < closing, then: ["self = levels[step]"]}
      - {if: closes, then: ["_rostered = levels[step]"]}
    schedule:
      - {event: change, after: "max(0, next - now)"}
