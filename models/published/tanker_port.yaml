# A tanker holds its berth from the tow in to the tow out. No tow starts in a storm.
title: An oil port with three berths, one tug and storms
description: After Pritsker, Simulation with Visual SLAM and AweSim, 6.13. The expected values are from 1,500 runs in SimPy.
time_unit: hours
parameters: {published: [38.84, 44.76, 56.56, 41.36]}

blocks:
  tankers: {type: arrivals, gap: "uniform(4, 18)", classes: {small: 0.25, medium: 0.55, large: 0.2}, to: berth}
  fleet: {type: arrivals, at: [48, 96, 144, 192, 240], classes: contract, to: berth}
  berths: {type: pool, size: 3, expect: {mean_busy: 2.8906}}
  tug: {type: pool, size: 1, uptime: exponential(mean=48), repair: "uniform(2, 6)", after_repair: finish, expect: {utilisation: 0.2164}}
  berth: {type: seize, pool: berths, expect: {mean_wait: 18.23}, to: tow_in}
  tow_in: {type: station, pool: tug, priority: 1, service: 1, to: loading}
  loading:
    type: delay
    time: {small: "uniform(16, 20)", medium: "uniform(21, 27)", large: "uniform(32, 40)", contract: "uniform(18, 24)"}
    to: tow_out
  tow_out: {type: station, pool: tug, service: 1, to: cast_off}
  cast_off: {type: release, to: in_port}
  in_port: {type: timer, since: berth, expect: {mean_time_of: "published[classes]"}, to: {by_class: {contract: voyage, others: exit}}}
  voyage: {type: delay, time: "uniform(216, 264)", to: berth}

run: {until: 8640, replications: 200, averages: per_run}
