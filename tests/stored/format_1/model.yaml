nextevent: 1
title: Blocks, events, a calendar and scenarios
time_unit: minutes

parameters:
  tellers: {value: 1, min: 1, max: 4}

state:
  large: 0

blocks:
  door: {type: arrivals, per_hour: {08:00: 12, 09:00: 6}, to: desk}
  desk: {type: station, servers: tellers, service: "gamma(shape=2, scale=3)", patience: 20 min, to: note}
  out: {type: exit}

events:
  note:
    takes: {it: entity}
    do: [large += now - it.arrived > 10]
    schedule: [{event: out, with: {it: it}}]

measures:
  long_visits: large

scenarios:
  one: {}
  two: {tellers: 2}
minimise: desk_mean_wait

run: {start: 08:00, until: 10:00, period: 1 h, replications: 12}
