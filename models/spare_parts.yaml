# An (r, Q) policy: when stock and orders together fall to r, order Q more. Customers wait for what is not there.
title: A store of spare parts
description: At what level should we reorder, if holding a part costs 1 a day and owing one costs 20?
time_unit: days

parameters:
  reorder_level: {value: 12, min: 0, max: 40}
  order_size: {value: 20, min: 1, max: 60}

blocks:
  customers: {type: arrivals, per_day: 2, to: store}
  store:
    type: stock
    quantity: discrete([1, 2, 3], [0.6, 0.3, 0.1])
    reorder_at: reorder_level
    order: order_size
    lead_time: uniform(3, 6)

measures:
  cost:
    value: store_mean_on_hand + 20 * store_mean_backlog + 60 * store_order_rate
    unit: per day
    description: Holding, owing, and 60 for each order

sweep:
  reorder_level: {from: 8, to: 20, step: 2}
minimise: cost

run: {until: 3650, replications: 100}
