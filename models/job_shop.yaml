# Each class of job has its own route.
# The shop is that of Law and Kelton's Simulation Modeling and Analysis, section 2.7, with a fifth fewer orders.
title: A job shop
description: Which group of machines most needs another machine?
time_unit: hours

parameters:
  saws: 3
  lathes: 2
  drills: 4
  mills: 3
  grinders: 1

blocks:
  orders:
    type: arrivals
    per_hour: 3.2
    classes: {gear: 0.3, shaft: 0.5, housing: 0.2}
    to: dispatch
  dispatch:                  # Every station sends its jobs back here.
    type: route
    steps:
      gear: [drill, saw, lathe, grinder]
      shaft: [mill, saw, drill]
      housing: [lathe, grinder, saw, mill, drill]
    to: shipped
  saw:
    type: station
    servers: saws
    service: erlang(k=2, mean=[0.6, 0.8, 0.7][class])     # A class is also its number.
    measures: &wanted [mean_wait, utilisation]
    to: dispatch
  lathe:
    type: station
    servers: lathes
    service: {gear: "erlang(k=2, mean=0.85)", others: "erlang(k=2, mean=1.2)"}
    measures: *wanted
    to: dispatch
  drill:
    type: station
    servers: drills
    service: erlang(k=2, mean=[0.5, 0.75, 1][class])
    measures: *wanted
    to: dispatch
  mill:
    type: station
    servers: mills
    service: {shaft: "erlang(k=2, mean=1.1)", others: "erlang(k=2, mean=0.9)"}
    measures: *wanted
    to: dispatch
  grinder:
    type: station
    servers: grinders
    service: {gear: "erlang(k=2, mean=0.5)", others: "erlang(k=2, mean=0.25)"}
    measures: *wanted
    to: dispatch
  shipped: {type: exit}

scenarios:
  today: {}
  another_saw: {saws: 4}
  another_lathe: {lathes: 3}
  another_mill: {mills: 4}
minimise: shipped_mean_time

run: {until: 2000, warmup: 100, replications: 60}
