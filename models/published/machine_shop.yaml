# Ten machines never lack work. One repairman mends them, and otherwise does chores, which a breakdown interrupts.
title: Ten machines and a repairman who has other chores
description: After SimPy's example of a machine shop. The expected values are exact, by Takács's formula.
time_unit: minutes

blocks:
  material: {type: arrivals, at_start: 10, to: machines}
  machines:
    type: station
    servers: 10
    service: truncated(normal(mean=10, sd=2), min=0)
    uptime: exponential(mean=300)
    repair: 30
    repair_pool: repairman
    repair_priority: 1
    expect: {availability: 0.8210}
    to: machines
  repairman: {type: pool, size: 1, measures: [utilisation_at]}
  first_chore: {type: arrivals, at_start: 1, to: chores}
  chores: {type: station, pool: repairman, service: 30, preempt: resume, measures: [throughput], to: chores}

measures:
  parts_a_machine: {value: machines_throughput * 4 weeks / 10, expect: 3310.3, description: Parts that a machine makes in four weeks}
  wait_for_repairman: {value: machines_repairs_mean_wait, expect: 35.407, unit: minutes, description: Mean wait for the repairman}

run: {warmup: 1 day, until: 29 days, replications: 50}
