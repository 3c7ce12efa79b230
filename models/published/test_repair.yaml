# Each part follows one of four plans, and some visit a test station twice, with a different time at each visit.
title: A test and repair shop
description: After Rossetti, Simulation Modeling using the KSL, chapter 7, whose ten runs give the expected values.
time_unit: minutes

blocks:
  parts: {type: arrivals, per_hour: 3, classes: {p1: 0.25, p2: 0.125, p3: 0.375, p4: 0.25}, to: diagnosis}
  diagnosis: {type: station, servers: 2, service: exponential(mean=30), expect: {mean_wait: 36.964}, to: plan}
  plan:
    type: route
    steps:
      p1: [test_2: "lognormal(mean=20, sd=4.1)", test_3: "lognormal(mean=12, sd=4.2)", test_2: "lognormal(mean=18, sd=4.3)", test_1: "lognormal(mean=16, sd=4)"]
      p2: [test_3: "lognormal(mean=12, sd=4)", test_1: "lognormal(mean=15, sd=4)"]
      p3: [test_1: "lognormal(mean=18, sd=4.2)", test_3: "lognormal(mean=14, sd=4.4)", test_1: "lognormal(mean=12, sd=4.3)"]
      p4: [test_2: "lognormal(mean=24, sd=4)", test_3: "lognormal(mean=30, sd=4)"]
    to: repair
    via: move
  move: {type: delay, time: "uniform(2, 4)"}
  test_1: {type: station, service: step_time, expect: {mean_wait: 57.692}, to: plan}
  test_2: {type: station, service: step_time, expect: {mean_wait: 41.279}, to: plan}
  test_3: {type: station, service: step_time, expect: {mean_wait: 51.318}, to: plan}
  repair:
    type: station
    servers: 3
    service: {p1: "triangular(30, 60, 80)", p2: "triangular(45, 55, 70)", p3: "triangular(30, 40, 60)", p4: "triangular(35, 65, 75)"}
    expect: {mean_wait: 24.733}
  exit: {type: exit, expect: {mean_time: 352.487}}

measures:
  done_in_time: {value: "1 - share_above(exit_time, 8 h)", expect: 0.817, description: Share done within eight hours}

run: {until: 4160 h, replications: 30}
