title: What the counter's records imply
description: Nobody timed the services or the patience of those who left. Both are found from twenty days' summaries.
assumptions:
  - The twenty days are simulated, with a mean service of 4.5 minutes and a mean patience of 8.
time_unit: minutes
parameters:
  mean_service: {value: 3, unit: minutes}
  mean_patience: {value: 15, unit: minutes}
blocks:
  door: {type: arrivals, per_hour: 36, to: counter}
  counter:
    type: station
    servers: 3
    service: gamma(shape=3, scale=mean_service / 3)
    patience: exponential(mean=mean_patience)
measures:
  wait:
    value: counter_mean_wait
    observed: [0.68, 1.12, 1.21, 0.83, 0.91, 1.25, 1.26, 1.11, 0.94, 0.80, 1.00, 1.03, 0.95, 1.29, 1.12, 0.74,
      0.86, 0.87, 1.14, 0.89]
  walked_out:
    value: counter_share_reneged
    observed: [0.104, 0.154, 0.173, 0.118, 0.121, 0.182, 0.131, 0.180, 0.116, 0.121, 0.147, 0.139, 0.102, 0.152,
      0.140, 0.072, 0.146, 0.121, 0.156, 0.137]
  busy:
    value: counter_utilisation
    observed: [0.71, 0.76, 0.81, 0.69, 0.76, 0.79, 0.76, 0.77, 0.76, 0.70, 0.72, 0.75, 0.73, 0.80, 0.76, 0.71,
      0.74, 0.77, 0.79, 0.77]
run: {start: 09:00, closing: 17:00}
optimise:
  match: [wait, walked_out, busy]
  choose:
    mean_service: {from: 2, to: 8}
    mean_patience: {from: 1, to: 30}
