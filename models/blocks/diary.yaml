# Giving each slot to the first booked who has had notice comes to the same as booking each into the first free slot.
description: Books each entity into the earliest free slot, and holds it until then.
starter: {slots: {09:00: 20, 14:00: 20}}
include: [flow, line, blocking, costs]
settings:
  slots: {kind: slots, required: true, description: How many can be seen at each time.}
  spacing: {kind: number, description: "The time between slots within a range, such as 20 min."}
  notice: {kind: per_entity, default: 0, time: true, description: The least time from booking to the appointment.}

refuse:
  - {if: not is_calendar(slots), at: slots, because: "`slots` is a calendar, such as `{Mon-Fri: {09:00: 4, 14:00: 3}}`"}

terms:
  has_server: spare >= 1
  scans: given(notice)
  fits: not given(notice) or it._left <= slot_time
  chooses: true
  has_room: has_place or not given(notice) and has_server
  until_first: (slots.changed_at - now) % spacing if given(spacing) else 0 if slots.changed_at == now else never

state:
  spare: {charted: false}
  slot_time: {charted: false}
  called: {initial: -1, charted: false}
  is_kept_open: {charted: false}

tallies:
  offered: {charted: false}

snippets:
  joined:
    - {if: given(notice), then: [it._left = now + notice]}

events:
  call:
    when: slots.changed_at != called
    priority: 1000
    do: [called = slots.changed_at]
    schedule:
      - {event: offer, if: slots.rostered > 0 and now + until_first < slots.next, after: until_first}
  offer:
    background: {only_if: closes, use: true}
    do: [spare = slots.rostered, slot_time = now, "record(offered, spare)"]
    schedule:
      - {event: lapse, after: 0, priority: -6.9}
      - {only_if: given(spacing), event: offer, if: now + spacing < slots.next, after: spacing}
  lapse:
    do: [spare = 0]
  begin:
    do: [take_next, spare -= 1, pay]
    schedule: [{event: to, with: {it: it}}]
  keep_open:                   # After closing, those who are booked are still seen.
    only_if: closes
    when: size(line) > 0 and not is_kept_open and slots.most > 0 and slots.repeats
    do: [is_kept_open = true]
    schedule: [{event: look_again, after: slots.every}]
  look_again:
    only_if: closes
    do: [is_kept_open = false]

measures:
  mean_wait: {description: "Mean time from booking to the appointment at {self}"}
  utilisation: {value: count(wait) / total(offered), description: "Share of the slots of {self} that are used"}
