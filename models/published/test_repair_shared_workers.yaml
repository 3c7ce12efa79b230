# Any free worker carries parts between the stations, but work at his own station comes first.
title: A test and repair shop whose workers carry the parts
description: After Rossetti, Simulation Modeling and Arena, chapter 7, whose ten runs give the expected values.
time_unit: minutes

blocks:
  parts: {type: arrivals, per_hour: 3, classes: {p1: 0.25, p2: 0.125, p3: 0.375, p4: 0.25}, to: diagnosis}
  diagnosis: {type: station, pool: diagnosers, service: exponential(mean=30), to: plan}
  plan:
    type: route
    steps:
      p1: [test_2: "lognormal(mean=20, sd=4.1)", test_3: "lognormal(mean=12, sd=4.2)", test_2: "lognormal(mean=18, sd=4.3)", test_1: "lognormal(mean=16, sd=4)"]
      p2: [test_3: "lognormal(mean=12, sd=4)", test_1: "lognormal(mean=15, sd=4)"]
      p3: [test_1: "lognormal(mean=18, sd=4.2)", test_3: "lognormal(mean=14, sd=4.4)", test_1: "lognormal(mean=12, sd=4.3)"]
      p4: [test_2: "lognormal(mean=24, sd=4)", test_3: "lognormal(mean=30, sd=4)"]
    to: repair
    via: carry
  carry:
    type: station
    pool: {any_of: [diagnosers, tester_1, tester_2, tester_3, repairers]}
    prefer: random
    priority: -1
    service: uniform(2, 4)
  test_1: {type: station, pool: tester_1, service: step_time, to: plan}
  test_2: {type: station, pool: tester_2, service: step_time, to: plan}
  test_3: {type: station, pool: tester_3, service: step_time, to: plan}
  repair:
    type: station
    pool: repairers
    service: {p1: "triangular(30, 60, 80)", p2: "triangular(45, 55, 70)", p3: "triangular(30, 40, 60)", p4: "triangular(35, 65, 75)"}
  diagnosers: {type: pool, size: 2, expect: {utilisation: 0.8399}}
  tester_1: {type: pool, size: 1, expect: {utilisation: 0.9225}}
  tester_2: {type: pool, size: 1, expect: {utilisation: 0.8735}}
  tester_3: {type: pool, size: 1, expect: {utilisation: 0.9229}}
  repairers: {type: pool, size: 3, expect: {utilisation: 0.9225}}
  exit: {type: exit, expect: {mean_time: 408.51}}

run: {until: 4160 h, replications: 30}
