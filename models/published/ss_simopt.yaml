# Each day orders arrive, then comes the demand, and then the stock is reviewed. Orders may overtake each other.
title: Periodic (s, S) stock with random lead times
description: After SSCONT in the SimOpt test bed. The expected values are from 5,000 runs of simoptlib.
time_unit: days
parameters: {s: 1000, S: 2000, published: 1077.5}

blocks:
  demand: {type: arrivals, gap: 1 day, first: 0, to: shelf}
  shelf:
    type: stock
    quantity: exponential(mean=100)
    initial: s
    review_every: 1 day
    reorder_at: s
    up_to: S
    lead_time: 1 + poisson(6)
    holding_cost: 1 per day
    cost_per_order: 36
    cost_per_item: 2
    cost_per_short: 4

measures:
  daily_cost: {value: total_cost_rate, expect: published, description: Cost of a day}

scenarios:
  generous: {}
  middling: {s: 600, S: 1200, published: 619.95}
  lean: {s: 450, S: 600, published: 530.2}
minimise: daily_cost
run: {warmup: 20, until: 120, replications: 2000, averages: per_run}
