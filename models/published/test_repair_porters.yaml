# The nearest free porter walks to a part, carries it, and stays where he puts it down.
title: A test and repair shop with three porters
description: After Rossetti, Simulation Modeling using the KSL, chapter 8, whose ten runs give the expected values.
time_unit: minutes

blocks:
  parts: {type: arrivals, per_hour: 3, classes: {p1: 0.25, p2: 0.125, p3: 0.375, p4: 0.25}, to: diagnosis}
  diagnosis: {type: station, servers: 2, service: exponential(mean=30), to: plan}
  plan:
    type: route
    steps:
      p1: [test_2: "lognormal(mean=20, sd=4.1)", test_3: "lognormal(mean=12, sd=4.2)", test_2: "lognormal(mean=18, sd=4.3)", test_1: "lognormal(mean=16, sd=4)"]
      p2: [test_3: "lognormal(mean=12, sd=4)", test_1: "lognormal(mean=15, sd=4)"]
      p3: [test_1: "lognormal(mean=18, sd=4.2)", test_3: "lognormal(mean=14, sd=4.4)", test_1: "lognormal(mean=12, sd=4.3)"]
      p4: [test_2: "lognormal(mean=24, sd=4)", test_3: "lognormal(mean=30, sd=4)"]
    to: repair
    via: porters
  porters:
    type: fleet
    size: 3
    speed: triangular(22.86, 45.72, 52.5)     # Metres a minute.
    distances:
      diagnosis: {test_1: 40, test_2: 70, test_3: 90, repair: 100}
      test_1: {diagnosis: 43, test_2: 10, test_3: 60, repair: 80}
      test_2: {diagnosis: 70, test_1: 15, test_3: 65, repair: 20}
      test_3: {diagnosis: 90, test_1: 80, test_2: 60, repair: 25}
      repair: {diagnosis: 110, test_1: 85, test_2: 25, test_3: 30}
    also: [utilisation_by]
    expect: {utilisation: 0.467 / 3, share_empty: 0.159 / 3}
  test_1: {type: station, service: step_time, to: plan}
  test_2: {type: station, service: step_time, to: plan}
  test_3: {type: station, service: step_time, to: plan}
  repair:
    type: station
    servers: 3
    service: {p1: "triangular(30, 60, 80)", p2: "triangular(45, 55, 70)", p3: "triangular(30, 40, 60)", p4: "triangular(35, 65, 75)"}
  exit: {type: exit, expect: {mean_time: 353.457}}

run: {until: 4160 h, replications: 30}
