title: Two suppliers
description: DUALSOURCING of the SimOpt test bed. A cheap supplier takes two days, and a dear one delivers at once.
time_unit: days
parameters: {quick_up_to: 50, slow_up_to: 80}
state: {stock: 40, arriving: 0, shipped: 0}
tallies: [spent]
events:
  start: {schedule: [day]}
  day:
    do:
      - let quick = max(0, quick_up_to - stock - arriving)
      - let slow = max(0, slow_up_to - stock - arriving - shipped - quick)
      - stock += quick + arriving - round(max(0, normal(30, 10)))
      - arriving = shipped
      - shipped = slow
      - record(spent, 110 * quick + 100 * slow + 5 * max(0, stock) + 495 * max(0, -stock))
    schedule: [{event: day, after: 1}]
measures:
  daily_cost: mean(spent)
run: {until: 1000}
