title: A roster for a help line
description: The cheapest shifts with which 80% of calls are answered within 20 seconds, in every half hour.
time_unit: minutes
blocks:
  calls:
    type: arrivals
    per_hour: {08:00: 60, 09:00: 140, 10:00: 190, 12:00: 130, 14:00: 160, 16:00: 100, 18:00: 50, 20:00: 0}
    to: agents
  agents:
    type: station
    servers: 12
    service: lognormal(mean=4 min, sd=3 min)
    patience: exponential(mean=5 min)
    answer_within: 20 s
run: {start: 08:00, closing: 20:00, period: 30 min}
optimise:
  staff: agents
  each_period: [agents_service_level >= 0.8]
  shifts:
    full: {starts: 08:00-12:00, length: 8 h, breaks: {4 h: 30 min}, cost: 150}
    part: {starts: 08:00-16:00, length: 4 h, cost: 90}
