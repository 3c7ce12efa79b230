# A car holds its pump while it waits for the tank to have all that it wants.
title: A filling station with one tank
description: After SimPy's example of a gas station. The expected values are from 800 runs of that logic in SimPy.
time_unit: seconds
entities:
  car: {litres: "discrete_uniform(25, 45)"}

blocks:
  cars: {type: arrivals, gap: "discrete_uniform(30, 300)", to: pull_up}
  pumps: {type: pool, size: 2, expect: {mean_busy: 0.2440}}
  pull_up: {type: seize, pool: pumps, to: tank}
  tank:
    type: stock
    quantity: litres
    when_short: wait_for_all
    review_every: 10 s
    reorder_at: 49
    fill_to: 200
    lead_time: 5 min
    expect: {mean_on_hand: 81.31}
    to: fill_up
  fill_up: {type: delay, time: litres / 2, to: away}
  away: {type: exit, expect: {mean_time: 41.05}}

run: {until: 100000, replications: 100}
