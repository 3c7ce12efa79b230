# Items keep their order. `run` is the time for which the belt has moved, which stands still while one that cannot
# accumulate is held up; an item's `_left` is the `run` at which it reaches the end.
description: A belt that carries entities one behind another.
starter: {length: 10, speed: 5}
include: [flow, line, blocking, occupancy, costs]
settings:
  length: {kind: number, required: true, description: How long it is.}
  speed: {kind: number, required: true, description: The distance that it moves in a unit of time.}
  spacing: {kind: number, default: 1, description: The length that each item takes up.}
  accumulating: {options: ["true", "false"], description: Whether items close up when the first cannot leave.}

refuse:
  - {if: varies(length) or varies(speed) or varies(spacing), because: "`length`, `speed` and `spacing` are fixed for the run"}

terms:
  stalls: given(accumulating) and can_be_blocked
  places: floor(length / spacing + 1e-9)
  headway: spacing / speed
  run: (stopped_at if is_stopped else now) - stood if stalls else now
  has_server: is_clear and (stalls and not is_stopped or size(belt) + at_doors < places)
  in_hand: size(belt)
  occupancy: size(belt) + at_doors
  on_hand: places

state:
  is_clear: {initial: true, charted: false}
  clear_at: {charted: false}
  is_timed: {charted: false}   # Whether the first one's `reach_end` is pending.
  is_stopped: {charted: false}
  stopped_at: {charted: false}
  stood: {charted: false}
  was_held: {charted: false}
  last_left: {initial: -never, charted: false}

queues:
  belt: {of: entity, charted: false}

tallies:
  ride:

events:
  start:
    do:
      - require: speed > 0 and spacing > 0 and length >= spacing
        otherwise: "`{self}` needs a `speed` and a `spacing` above 0, and a `length` of at least its `spacing`"
  begin:
    do:
      - take_next
      - it._joined = now
      - it._left = run + length / speed
      - add(belt, it)
      - is_clear = false
      - clear_at = run + headway
    schedule: [{event: make_room, if: not stalls or not is_stopped, after: headway}]
  make_room:
    do: [is_clear = true]
  time_first:
    when: size(belt) > 0 and not is_timed and at_doors == 0
    do: [is_timed = true]
    schedule: [{event: reach_end, after: "max(0, max(first(belt)._left, last_left + headway) - run)"}]
  reach_end:
    priority: 1
    do:
      - let it = take(belt)
      - is_timed = false
      - last_left = run
      - record(ride, now - it._joined, at=it._joined)
      - pay
      - keep_server
    schedule: [{event: to, with: {it: it}}]
  hold:
    only_if: can_be_blocked
    when: at_doors > 0 and not was_held
    priority: 1
    do:
      - was_held = true
      - {if: stalls, then: [is_stopped = true, stopped_at = now]}
    cancel: [{only_if: stalls, event: make_room}]
  move_on:
    only_if: can_be_blocked
    when: at_doors == 0 and was_held
    priority: 1
    do:
      - was_held = false
      - {if: stalls, then: [stood += now - stopped_at, is_stopped = false]}
      - last_left = run
    schedule: [{only_if: stalls, event: make_room, if: not is_clear, after: "max(0, clear_at - run)"}]

measures:
  mean_wait: {headline: false, description: "Mean wait to get on {self}"}
  mean_ride: {value: mean(ride), headline: true, description: "Mean time to reach the end of {self}"}
  mean_present: {value: time_average(occupancy), description: "Mean number on {self}"}
  utilisation: {value: time_average(occupancy) / places, description: "Share of the places on {self} that are taken"}
  share_blocked: {only_if: can_be_blocked, value: time_average(at_doors > 0), description: "Share of time in which the end of {self} is held up"}
  throughput: {value: count(reach_end) / elapsed, unit: "per {time}", description: "The rate at which {self} delivers"}
