description: Where entities leave.
settings:
  counts_as: {options: [out, lost], description: Which total they are counted in.}
entrance: leave

tallies:
  time:
    per: {only_if: has_classes, use: classes}

events:
  leave:
    takes: {it: entity}
    do:
      - record(time[it.class] if has_classes else time, now - it.arrived, at=it.arrived)
      - {if: counts_as == out, then: [total_left += 1], else: [total_dropped += 1]}

measures:
  mean_time: {value: mean(time), headline: true, description: "Mean time from arrival to {self}"}
  mean_time_of: {only_if: has_classes, per: classes, value: "mean(time[classes])", description: "Mean time from arrival to {self}"}
  median_time: {only_if: not in_cycles, value: "quantile(time, 0.5)", description: "Median time from arrival to {self}"}
  p90_time: {only_if: not in_cycles, value: "quantile(time, 0.9)", description: "90th percentile of the time from arrival to {self}"}
  throughput: {value: count(leave) / elapsed, unit: "per {time}", description: "The rate of reaching {self}"}
  count: {only_if: not one_long_run, value: count(leave), description: "How many reached {self}"}
