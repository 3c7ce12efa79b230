# The inventory of law_kelton_inventory.yaml, under the nine policies of Law and Kelton's study.
# Each input has its own stream, so every policy meets the same demands.
title: Which (s, S) inventory policy costs least?
description: Each month, if the stock is below s, enough is ordered to bring it up to S.
time_unit: months

parameters:
  s: 20
  S: 40

inputs:
  gap: exponential(mean=0.1)
  demand_size: discrete(values=[1, 2, 3, 4], probabilities=[1/6, 1/3, 1/3, 1/6])
  lag: uniform(min=0.5, max=1)

state:
  level: 60

tallies: [order_cost]

events:
  start:
    schedule:
      - {event: demand, after: gap}
      - review
  demand:
    do:
      - level -= demand_size
    schedule:
      - {event: demand, after: gap}
  review:
    do:
      - if: level < s
        then:
          - record(order_cost, 32 + 3 * (S - level))
    schedule:
      - event: delivery
        if: level < s
        after: lag
        with: {amount: S - level}    # Worked out now, and handed over when the delivery comes.
      - {event: review, after: 1}
  delivery:
    takes: {amount: number}
    do:
      - level += amount

measures:                    # Costs for each month. A measure can use the others.
  ordering: total(order_cost) / elapsed
  holding: time_average(max(level, 0))
  shortage: 5 * time_average(max(-level, 0))
  cost: ordering + holding + shortage

run:
  until: 120
  replications: 50

scenarios:
  20 to 40: {s: 20, S: 40}
  20 to 60: {s: 20, S: 60}
  20 to 80: {s: 20, S: 80}
  20 to 100: {s: 20, S: 100}
  40 to 60: {s: 40, S: 60}
  40 to 80: {s: 40, S: 80}
  40 to 100: {s: 40, S: 100}
  60 to 80: {s: 60, S: 80}
  60 to 100: {s: 60, S: 100}

minimise: cost               # The report names the best, or those that cannot be told from it.
