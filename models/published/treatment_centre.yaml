# The clock stops at one in the morning with patients still inside, and the source averages each day's own figures.
title: Nelson's urgent treatment centre
description: >-
  After Nelson, Foundations and Methods of Stochastic Simulation, as coded in treat-sim by Monks, Harper and Heather.
  The expected values are from 1,000 runs of that, with exact Poisson arrivals.
time_unit: minutes

blocks:
  door:
    type: arrivals
    per_hour: {06:00: 2.36667, 07:00: 2.8, 08:00: 8.83333, 09:00: 10.43333, 10:00: 14.8, 11:00: 26.26667, 12:00: 31.4,
               13:00: 18.06667, 14:00: 16.46667, 15:00: 12.03333, 16:00: 11.6, 17:00: 28.86667, 18:00: 18.03333,
               19:00: 11.5, 20:00: 5.3, 21:00: 4.06667, 22:00: 2.2, 23:00: 2.1, 00:00: 2.36667}
    classes: {trauma: 0.12, minor: 0.88}
    expect: {count: 229.9}
    to: triage
  triage: {type: station, service: exponential(mean=3), expect: {mean_wait: 31.3}, to: {by_class: {trauma: stabilising, minor: registration}}}
  stabilising: {type: station, servers: 2, service: exponential(mean=90), expect: {mean_wait: 153.4}, to: trauma_cubicle}
  trauma_cubicle: {type: station, service: "lognormal(mean=30, sd=2)", expect: {mean_wait: 17.7}}
  registration: {type: station, service: "lognormal(mean=5, sd=sqrt(2))", expect: {mean_wait: 103.7}, to: examination}
  examination:
    type: station
    servers: 3
    service: max(0.5, normal(mean=16, sd=sqrt(3)))
    expect: {mean_wait: 25.4}
    to: {minor_cubicle: 0.6, exit: 0.4}
  minor_cubicle: {type: station, service: "lognormal(mean=13.3, sd=sqrt(2))", expect: {mean_wait: 134.3}}
  exit: {type: exit, expect: {count: 166.0}}

run: {start: 06:00, until: 01:00, replications: 500, averages: per_run}
