# A patient holds a bed, and needs a doctor from a pool twice: before the tests and after them.
title: An emergency department
description: How long does each kind of patient stay, and what holds them up?
time_unit: minutes
assumptions:
  - The figures are made up, and are of a plausible size.
  - Nobody waits for a ward.

parameters:
  day_doctors: {value: 5, min: 3, max: 9}
  night_doctors: {value: 3, min: 2, max: 6}
  bed_count: {value: 14, min: 8, max: 24}

blocks:
  walk_ins:
    type: arrivals
    per_hour: {00:00: 2, 08:00: 6, 12:00: 7, 18:00: 5, 22:00: 3}
    classes: {serious: 0.3, minor: 0.7}
    to: triage
  ambulances: {type: arrivals, per_day: 14, classes: critical, to: bed}
  triage: {type: station, service: "gamma(shape=4, scale=1.5 min)", to: bed}
  beds: {type: pool, size: bed_count}
  bed:
    type: seize
    pool: beds
    priority: {critical: 3, serious: 2, minor: 1}
    patience: {minor: "uniform(45 min, 3 h)", others: never}
    to: examination
  doctors:
    type: pool
    size: {08:00: day_doctors, 23:00: night_doctors}
  examination:
    type: station
    pool: doctors
    priority: {critical: 3, serious: 2, minor: 1}
    service: {critical: "lognormal(mean=50, sd=20)", serious: "lognormal(mean=30, sd=12)", minor: "lognormal(mean=18, sd=8)"}
    to: {when: {x_ray: class != minor or random() < 0.3, discharge: otherwise}}
  x_ray: {type: station, servers: 2, service: "triangular(10, 15, 35)", to: results}
  results: {type: delay, time: "uniform(20, 40)", to: review}
  review:
    type: station
    pool: doctors
    priority: 2.5            # Ahead of all new patients but the critical.
    service: lognormal(mean=10, sd=4)
    to: discharge
  discharge: {type: release, after: 10 min, to: home}       # The bed is cleaned.
  home: {type: exit}

measures:
  over_three_hours: {value: "share_above(home_time, 3 h)", description: Share who stay over three hours}

run: {until: 30 days, warmup: 2 days, period: 2 h, cycle: 1 day, replications: 100}
