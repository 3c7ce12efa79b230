# Servers, staff or machines, of which some may be broken or away. The block says how many are `staffed` and `occupied`.
settings:
  uptime: {kind: number, time: true, description: The time from a repair to the next breakdown.}
  uptime_counts: {options: [clock, on_duty, busy], description: Which time counts towards a breakdown.}
  repair: {kind: number, time: true, description: How long a repair takes.}
  repair_pool: {kind: pools, description: Who makes the repairs.}
  repair_priority: {kind: number, description: The priority of a repair among that pool's other work.}
  after_repair: {options: [resume, restart, finish], description: What happens to work in hand at a breakdown.}
  breaks: {kind: calendar, description: "How many take a break, and from when to when."}
  maintenance: {kind: calendar, description: "How many are stopped for planned maintenance, and from when to when."}

refuse:
  - {if: fails and not given(repair), at: uptime, because: "`uptime` needs a `repair` time"}
  - if: not fails and (given(repair) or given(after_repair) or given(uptime_counts) or given(repair_pool))
    because: a repair needs an `uptime`
  - {if: given(repair_priority) and not given(repair_pool), at: repair_priority, because: "`repair_priority` needs a `repair_pool`"}
  - {if: fails and not is_counted, at: uptime, because: breakdowns need the number of them to be fixed or a calendar}
  - {if: given(breaks) and given(maintenance), at: maintenance, because: "give `breaks` or `maintenance`, and not both"}
  - {if: rests and not is_counted, because: "`breaks` and `maintenance` need the number of them to be fixed or a calendar"}
  - {if: rests and not is_calendar(stops), because: "write each stop as a range with how many go, such as `{12:00-12:30: all}`"}

terms:
  fails: given(uptime)
  wears: fails and uptime_counts != clock
  breaks_work: fails and after_repair != finish
  rests: given(breaks) or given(maintenance)
  stops: breaks if given(breaks) else maintenance
  machines: staffed.most if is_calendar(staffed) else staffed
  sound: machines - down
  working: (min(staffed, sound) if fails else staffed) - (away if rests else 0)
  wearing: min(busy if uptime_counts == busy else working, sound)
  at_work: staffed - (away if given(breaks) else 0)
  on_duty: time_average(max(at_work, occupied) if is_shifting or given(breaks) else staffed)
  extra: max(0, busy - (staffed.rostered if is_calendar(staffed) else staffed))

blocks:
  repairs:
    only_if: given(repair_pool)
    type: station
    description: The repairs of {self}.
    pool: repair_pool
    priority: repair_priority
    service: repair
    measures: [mean_wait, mean_waiting, mean_busy]
    to: mended

state:
  busy: 0
  down: 0
  away: 0
  owed: {charted: false}       # Stops that wait for work in hand.
  stop_length: {charted: false}
  stop_called: {initial: -1, charted: false}

queues:                        # Of those that wear only at times.
  lives: {charted: false}      # How long each would last, while it does not wear.
  ends: {charted: false}       # When each will break, while it does.

snippets:
  stop_work: []                # Edges, for a breakdown that `was_busy`.
  renew:
    - {only_if: wears, event: rest, with: {life: uptime}}
    - {only_if: not wears, event: break, after: uptime}

events:
  start:
    do:
      - only_if: rests
        require: min(stops.levels) == 0
        otherwise: "write each stop of `{self}` as a range with how many go, such as `{12:00-12:30: all}`"
    schedule:
      - {only_if: fails, event: install, if: machines > 0, with: {more: machines}}

  install:
    only_if: fails
    takes: {more: number}
    schedule:
      - renew
      - {event: install, if: more > 1, with: {more: more - 1}}
  break:
    only_if: fails
    background: {only_if: closes, use: true}
    do:
      - let was_busy = random() * (size(ends) + 1 if wears else sound) < busy
      - down += 1
    schedule:
      - stop_work
      - {only_if: given(repair_pool), event: repairs, with: {it: new(entity)}}
      - {only_if: not given(repair_pool), event: mend, after: repair}
  mended:
    only_if: given(repair_pool)
    takes: {it: entity}
    schedule: [mend]
  mend:
    only_if: fails
    do: [down -= 1]
    schedule: [renew]

  rest:
    only_if: wears
    takes: {life: number}
    do: ["add(lives, life)"]
  wear:
    only_if: wears
    when: size(ends) < wearing and size(lives) > 0
    late: true
    priority: -8
    do:
      - let life = take(lives)
      - let due = now + life
      - add(ends, due)
    schedule: [{event: wear_out, after: life, with: {due: due}}]
  spare:
    only_if: wears
    when: size(ends) > max(0, wearing)
    late: true
    priority: -8
    do: [let due = take(ends), "add(lives, max(0, due - now))"]
    cancel: [{event: wear_out, with: {due: due}}]
  wear_out:
    only_if: wears
    background: {only_if: closes, use: true}
    takes: {due: number}
    do: ["take(ends, as=_end, where=_end == due)"]
    schedule: [break]

  call_stop:                   # Once all the calendars have changed.
    only_if: rests
    when: stops.changed_at != stop_called
    late: true
    priority: 999
    do:
      - stop_called = stops.changed_at
      - if: stops.rostered > 0
        then: ["owed = min(owed + stops.rostered, staffed)", stop_length = stops.next - now]
  lapse:                       # Those who have gone home take none.
    only_if: rests and is_shifting
    when: owed > staffed
    priority: 3
    do: [owed = staffed]
  stop:
    only_if: rests
    when: owed > 0 and occupied < working
    priority: 2
    do: [owed -= 1, away += 1]
    schedule: [{event: come_back, after: stop_length}]
  come_back:
    only_if: rests
    priority: 1
    do: [away -= 1]

measures:
  availability:
    only_if: fails or given(maintenance)
    value: 1 - time_average(min(machines, down + away) if given(maintenance) else down) / machines
    description: Share of time in which one of {self} is neither broken nor in maintenance
