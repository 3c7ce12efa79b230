# The inventory of Law and Kelton's "Simulation Modeling and Analysis", draw for draw.
# Each month, if the level is below s, enough is ordered to bring it up to S. A negative level is a backlog.
title: An (s, S) inventory with a monthly review and back-orders
time_unit: months

parameters:
  s: 20
  S: 40

inputs:                      # Their program takes every draw from one stream.
  gap:
    draw: -0.1 * ln(random())
    stream: 1
  demand_size:
    draw: discrete(values=[1, 2, 3, 4], probabilities=[0.167, 0.333, 0.333, 0.167])
    stream: 1
  lag:
    draw: uniform(min=0.5, max=1)
    stream: 1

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
  cost: {value: ordering + holding + shortage, expect: 126.61}

run:
  until: 120
  generator: lcgrand
  replications: 1
