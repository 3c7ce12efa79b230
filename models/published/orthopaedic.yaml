# Each weekday's theatre lists ask for beds at once, primary operations first. Who finds none in time is cancelled.
title: Elective joint replacement, from theatre list to ward
description: After Harper and Monks, the Hospital Efficiency Project. The expected values are from 200 runs of their model.
time_unit: days
parameters: {beds: 40}
inputs:
  delayed: lognormal(mean=16.521739, sd=15.153132)
  after_primary: mixture([lognormal(mean=4.433333, sd=2.949526), lognormal(mean=4.651163, sd=2.828129), lognormal(mean=2.914671, sd=2.136334)], [0.51, 0.38, 0.11])
  after_revision: mixture([lognormal(mean=6.908867, sd=6.965812), lognormal(mean=7.194118, sd=7.598554)], [0.55, 0.45])

blocks:
  full_sessions: {type: arrivals, at: [0, 1, 2, 3, 4], every: 1 week, group: 8, classes: {primary: 0.5, revision: 0.5}, to: patients}
  patients: {type: split, copies: {primary: 2, revision: 1}, to: ward}
  short_sessions: {type: arrivals, at: [0, 1, 2, 3, 4], every: 1 week, group: 4, classes: primary, to: ward}
  ward:
    type: station
    servers: beds
    priority: {primary: 1, revision: 0}       # Nobody waits into the next day.
    patience: uniform(0.5, 1)
    service:
      primary: mixture([delayed, after_primary], [0.076, 0.924])
      revision: mixture([delayed, after_revision], [0.076, 0.924])
    census_at: 00:00
    to: home
  home: {type: exit, measures: [count]}

measures:
  lost_slots: {value: sum(ward_lost_of), expect: 191.2 if beds == 40 else 24.3, description: Operations cancelled in six weeks}
  midnight_occupancy: {value: ward_mean_census / beds, expect: 0.8900 if beds == 40 else 0.7956, description: Share of beds in use at midnight}

sweep: {beds: [40, 70]}
run: {warmup: 7, until: 49, period: 1 day, cycle: 1 week, replications: 200}
