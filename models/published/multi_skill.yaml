# Group 1 takes calls of kinds A and B, and group 2 of B and C. Each day is busier or quieter as a whole.
title: Three kinds of call and two groups of agents
description: After SimpleMSK in Buist and L'Ecuyer's ContactCenters library, whose output gives the expected values.
time_unit: minutes
state: {busyness: "gamma(shape=28.7, scale=1 / 28.7)"}
calendars:
  talk_rate: {0: 0.5, 120: 0.6, 240: 0.4}
entities:
  call: {talk: exponential(rate=talk_rate)}

blocks:
  calls_a: {type: arrivals, rate: {0: 4.2, 120: 5.3, 240: 3.2}, scale: busyness, classes: a, to: agents}
  calls_b: {type: arrivals, rate: {0: 5.1, 120: 4.3, 240: 4.8}, scale: busyness, classes: b, to: agents}
  calls_c: {type: arrivals, rate: {0: 6.3, 120: 5.2, 240: 4.8}, scale: busyness, classes: c, to: agents}
  group_1: {type: pool, size: {0: 12, 120: 18, 240: 9}, expect: {utilisation: 0.881}}
  group_2: {type: pool, size: {0: 15, 120: 20, 240: 11}}
  agents:
    type: station
    pool: {a: group_1, b: {any_of: [group_1, group_2]}, c: group_2}
    service: talk
    patience: {0: exponential(rate=0.3), 120: exponential(rate=0.4), 240: exponential(rate=0.2)}
    answer_within: 20 s
    hang_ups: ignore_early
    expect: {service_level: 0.501, count: 4297}

run: {closing: 360, period: 120, replications: 300}
