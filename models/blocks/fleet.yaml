description: Vehicles or porters that fetch entities and carry them from place to place.
starter: {speed: 50}
include: [flow, line, blocking, claim, costs]
settings:
  size: {kind: calendar, default: 1, common: true, description: How many there are.}
  distances: {kind: distances, required: true, description: How far it is from each place to each other.}
  speed: {kind: per_entity, required: true, description: "The distance covered in a unit of time, drawn for each leg."}
  empty_speed: {kind: number, default: speed, description: The speed with nothing aboard.}
  home: {kind: place, default: 1, description: "Where they start; otherwise the first place."}
  loading: {kind: per_entity, default: 0, time: true, description: How long it takes to pick one up.}
  unloading: {kind: per_entity, default: 0, time: true, description: How long it takes to put one down.}
  next_call: {options: [oldest, nearest], description: Which call one takes on coming free.}
  cost_per_busy_hour: {kind: number, description: What a busy one costs for an hour.}
  cost_per_idle_hour: {kind: number, description: What one that is on duty and not busy costs for an hour.}

refuse:
  - {if: varies(size) and not is_calendar(size), at: size, because: "`size` is a number or a calendar"}
  - {if: given(next_call) and has_order, at: next_call, because: "give `next_call`, `order` or `priority`, and only one"}
  - {if: not is_via, because: "no block travels by it. Give those that should `via: {self}`, beside their `to`"}

terms:
  serves: true
  chooses: true
  most: size.most if is_calendar(size) else size
  has_server: busy < size
  in_hand: busy
  approach: table[place[_vehicle]][it._place]
  merit: >-
    -table[place[first(idle, as=_vehicle, lowest=approach)]][it._place] if given(next_call)
    else rank_now if given(rerank) else random() if scans and order == random else omitted
  on_duty: time_average(max(size, busy) if varies(size) else size)

parameters:
  table: distances

sets:
  vehicles: max(1, most)

shared:
  attributes:
    _place: 0
    _goal: 0

state:
  busy: 0
  fetching: {charted: false}
  place: {per: vehicles, initial: home, charted: false}
  is_busy: {per: vehicles, charted: false}

queues:
  idle: {order: {lowest: value}, charted: false}

tallies:
  pickup:

snippets:
  joined:
    - require: it._place > 0
      otherwise: "`{self}` cannot tell where an entity is, as it has not yet left any of the places in `distances`"

events:
  start:
    do:
      - require: most >= 0 and most == floor(most)
        otherwise: the size of `{self}` must be a whole number, and not negative
      - repeat: most
        do: ["add(idle, size(idle) + 1)"]
  begin:
    do:
      - take_next
      - claim
      - let vehicle = take(idle, as=_vehicle, lowest=approach)
      - let far = table[place[vehicle]][it._place]
      - require: far < never and table[it._place][it._goal] < never
        otherwise: the `distances` of `{self}` leave out a pair of places between which it must travel
      - busy += 1
      - fetching += 1
      - is_busy[vehicle] = true
    schedule: [{event: pick_up, after: far / empty_speed, with: {it: it, vehicle: vehicle}}]
  pick_up:
    takes: {it: entity, vehicle: number}
    do: [fetching -= 1, "record(pickup, now - it._joined, at=it._joined)"]
    schedule:
      - event: put_down
        after: loading + table[it._place][it._goal] / speed + unloading
        with: {it: it, vehicle: vehicle}
  put_down:
    takes: {it: entity, vehicle: number}
    priority: 1
    do:
      - busy -= 1
      - is_busy[vehicle] = false
      - place[vehicle] = it._goal
      - it._place = it._goal
      - add(idle, vehicle)
      - give_back
      - pay
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_wait: {description: "Mean wait until one of {self} sets off"}
  mean_pickup: {value: mean(pickup), description: "Mean wait until one of {self} comes"}
  utilisation: {value: time_average(busy) / on_duty, description: "Share of their time on duty in which {self} are busy"}
  share_empty: {value: time_average(fetching) / on_duty, description: "Share of their time on duty in which {self} travel empty"}
  utilisation_by: {only_if: asked(utilisation_by), per: vehicles, value: "time_average(is_busy[vehicles])", description: "Share of time in which one of {self} is busy"}
  throughput: {value: count(put_down) / elapsed, unit: "per {time}", description: "The rate at which {self} deliver"}
