description: Holds each entity for a time, with room for all.
starter: {time: 5}
include: [flow, occupancy, costs]
settings:
  time: {kind: per_entity, required: true, time: true, description: How long each stays.}
  opening_hours: {kind: calendar, description: "A calendar. The time passes only while that is above 0."}
  to: {kind: exit, description: Where they go next.}
entrance: enter

refuse:
  - if: given(opening_hours) and not is_calendar(opening_hours)
    at: opening_hours
    because: "`opening_hours` is a calendar, such as `{Mon-Fri: {09:00-17:00: 1}}`"

stranded:
  - {if: given(opening_hours), because: "its `opening_hours` were over just before closing"}

terms:
  in_hand: present
  occupancy: present
  remaining: it._left - opening_hours.open_time
  is_over: remaining <= 1e-12 * now
  counts_classes: has_classes and asked(mean_present_of)

state:
  present: 0
  present_of: {only_if: counts_classes, per: classes, charted: false}

queues:
  asleep: {of: entity}

events:
  enter:
    takes: {it: entity}
    do:
      - present += 1
      - {if: counts_classes, then: ["present_of[it.class] += 1"]}
      - unblock
      - only_if: given(opening_hours)
        use:
          - let needed = time
          - {require: needed >= 0, otherwise: "the `time` of `{self}` came out negative"}
          - it._left = opening_hours.open_time + needed
    schedule:
      - {only_if: not given(opening_hours), event: leave, after: time, with: {it: it}}
      - {only_if: given(opening_hours), event: count_down, with: {it: it}}
  count_down:
    only_if: given(opening_hours)
    takes: {it: entity}
    do:
      - {if: not is_over and opening_hours <= 0, then: ["add(asleep, it)"]}
    schedule:
      - {event: leave, if: is_over, with: {it: it}}
      - {event: count_down, if: not is_over and opening_hours > 0, after: remaining, with: {it: it}}
  wake:
    only_if: given(opening_hours)
    when: size(asleep) > 0 and opening_hours > 0
    schedule: [{event: count_down, with: {it: take(asleep)}}]
  leave:
    takes: {it: entity}
    do:
      - present -= 1
      - {if: counts_classes, then: ["present_of[it.class] -= 1"]}
      - pay
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_present: {value: time_average(present), description: "Mean number in {self}"}
  mean_present_of: {only_if: counts_classes, per: classes, value: "time_average(present_of[classes])", description: "Mean number in {self}"}
