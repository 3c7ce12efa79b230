description: Where entities come from.
starter: {per_hour: 6}
settings:
  gap: {kind: number, time: true, description: The time between arrivals.}
  rate: {kind: calendar, description: "Random (Poisson) arrivals in one unit of time."}
  per_hour: {kind: calendar, common: true, description: "Random (Poisson) arrivals in an hour."}
  per_day: {kind: calendar, description: "Random (Poisson) arrivals in a day."}
  scale: {kind: calendar, default: 1, description: A factor on the rate.}
  at: {description: "The times of arrival, in order: a list or a column of data."}
  every: {kind: number, default: never, description: The time after which `at` repeats.}
  first: {kind: number, description: "The time of the first arrival; otherwise it comes after one gap."}
  until: {kind: end, description: Nobody arrives from this time on.}
  limit: {kind: number, description: The most arrivals.}
  group: {kind: number, description: How many come together.}
  at_start: {kind: number, description: How many are there when the run starts.}
  classes: {kind: classes, common: true, description: "Their class. Several classes each have their share."}
  to: {kind: exit, description: Where they go.}

refuse:
  - if: not (recurring or given(at_start))
    because: say when entities come, with `gap`, `per_hour`, `per_day`, `rate`, `at` or `at_start`
  - if: >-
      given(gap) and (poisson or given(at)) or poisson and given(at)
      or given(rate) and (given(per_hour) or given(per_day)) or given(per_hour) and given(per_day)
    because: give only one of `gap`, `per_hour`, `per_day`, `rate` and `at`
  - if: uses_calendar(gap)
    at: gap
    because: a gap drawn at the rate of the moment would jump over busy times. Give the calendar as `per_hour` or `rate`
  - {if: given(scale) and not poisson, at: scale, because: "`scale` needs `per_hour`, `per_day` or `rate`"}
  - {if: given(every) and not given(at), at: every, because: "`every` repeats the times of `at`. For a steady beat, use `gap`"}
  - {if: given(first) and (given(at) or not recurring), at: first, because: "`first` needs a gap or a rate"}
  - {if: has_classes and not given(classes), because: "`classes` is needed, as other arrivals have them"}

parameters:
  times: {only_if: given(at), use: at}

state:
  next: {charted: false}       # In `times`.
  began: {charted: false}      # When the current round of `times` did.
  made: {charted: false}
  drawn_for: {charted: false}

terms:
  poisson: given(rate) or given(per_hour) or given(per_day)
  recurring: given(gap) or poisson or given(at)
  level: per_hour if given(per_hour) else per_day if given(per_day) else rate
  factor: scale / 1 h if given(per_hour) else scale / 1 day if given(per_day) else scale
  drawn: >-
    gap if given(gap) else
    (began + times[next] - now if next <= size(times) else never) if given(at) else
    level.scaled_gap if is_calendar(level) else
    exponential(rate=level * factor) if level * factor != 0 else never
  # What the next arrival was drawn for, if that can change before it comes.
  drifts: poisson and (varies(scale) or not is_calendar(level) and (varies(rate) or varies(per_hour) or varies(per_day)))
  pace: scale if is_calendar(level) else level * scale
  one: >-
    new(entity, class=discrete(list_over(classes, each), list_over(classes, value))) if given(classes) else new(entity)
  more: >-
    (not given(until) or now + wait < until) and (not closes or now + wait < closing)
    and (not given(limit) or made < limit)

events:
  start:
    do:
      - only_if: given(at)
        use:
          - next = 1
          - only_if: given(every)        # The run may start in a later round, or part of the way through one.
            if: size(times) > 0 and times[1] < now and every < never
            then:
              - began = every * floor((now - times[1]) / every)
              - {repeat: size(times), do: [{if: "began + times[next] < now", then: [next += 1]}]}
              - {if: next > size(times), then: [next = 1, began += every]}
      - only_if: given(at)
        require: size(times) == 0 or began + times[next] >= now and max(times) - times[1] <= every
        otherwise: the times of `{self}` must not come before the run starts, nor span more than `every`
      - {only_if: given(scale), require: scale >= 0, otherwise: "the `scale` of `{self}` cannot be negative"}
      - only_if: given(at_start)
        use:
          - let there = at_start
          - {require: there >= 0 and there == floor(there), otherwise: "`at_start` must be a whole number"}
      - {if: drifts, then: [drawn_for = pace]}
      - only_if: recurring
        use: ["let wait = first - now if given(first) else drawn"]
    schedule:
      - {only_if: given(at_start), event: release, if: there > 0, with: {left: there}}
      - {only_if: recurring, event: arrive, if: more, after: wait}
  arrive:
    only_if: recurring
    do:
      - {if: given(limit) or drifts and given(first), then: [made += 1]}
      - if: given(group)
        then:
          - let members = group
          - {require: members >= 0 and members == floor(members), otherwise: "a `group` must be a whole number"}
        else: [total_entered += 1]
      - only_if: given(at)
        use:
          - next += 1
          - {if: given(every) and next > size(times), then: [next = 1, began += every]}
          - require: next == 1 or next > size(times) or times[next] >= times[next - 1]
            otherwise: the times of `{self}` must be in order
      - let wait = max(0, drawn) if given(at) else drawn
    schedule:
      - {only_if: not given(group), event: to, with: {it: one}}
      - {only_if: given(group), event: release, if: members > 0, with: {left: members}}
      - {event: arrive, if: more, after: wait}
  redraw:                      # Random arrivals have no memory, so the gap starts afresh at the new rate.
    only_if: drifts
    when: pace != drawn_for
    priority: 999
    do:
      - {require: pace >= 0, otherwise: "the rate of `{self}` cannot be negative"}
      - drawn_for = pace
      - let wait = max(0, first - now) if given(first) and made == 0 else drawn
    cancel: [arrive]
    schedule: [{event: arrive, if: more, after: wait}]
  release:                     # One at a time, so that each sees where the one before went.
    only_if: given(group) or given(at_start)
    takes: {left: number}
    do: [total_entered += 1]
    schedule:
      - {event: to, with: {it: one}}
      - {event: release, if: left > 1, after: 0, priority: -5, with: {left: left - 1}}

measures:
  count:
    only_if: recurring and not one_long_run
    value: (count(release) if given(group) or given(at_start) else 0) + (0 if given(group) else count(arrive))
    description: How many came from {self}
