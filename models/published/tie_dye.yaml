# An order's shirts are made while its paperwork is done, and it is packed once all are ready.
title: Tie-dye T-shirts
description: After Rossetti, Simulation Modeling using the KSL, chapter 6. The expected values are from 8,000 runs in SimPy.
time_unit: minutes

blocks:
  orders: {type: arrivals, per_hour: 1, to: start_both}
  start_both: {type: split, to: [shirts, paperwork]}
  shirts: {type: split, copies: "discrete([3, 5], [0.75, 0.25])", to: dyeing}
  dyeing: {type: station, servers: 2, service: "uniform(15, 25)", expect: {mean_wait: 23.63, utilisation: 0.529}, to: all_shirts}
  all_shirts: {type: join, parts_of: shirts, to: both_done}
  packer: {type: pool, size: 1, expect: {utilisation: 0.289}}
  paperwork: {type: station, pool: packer, service: "uniform(8, 10)", expect: {mean_wait: 1.528}, to: both_done}
  both_done: {type: join, parts_of: start_both, to: packing}
  packing: {type: station, pool: packer, service: "triangular(5, 10, 15)", expect: {mean_wait: 0.743}}
  exit: {type: exit, expect: {mean_time: 66.84}}

measures:
  orders_in_hand: {value: time_average(total_whole), expect: 1.102, description: Mean number of orders in the shop}

run: {until: 480, replications: 2000, averages: per_run}
