description: Where entities leave.
include: [flow, costs]
settings:
  counts_as: {options: [out, lost], description: Which total they are counted in.}
  opening_hours: {kind: calendar, description: "A calendar. The time to here is also counted in the hours when that is above 0."}
entrance: leave

refuse:
  - if: given(opening_hours) and not is_calendar(opening_hours)
    at: opening_hours
    because: "`opening_hours` is a calendar, such as `{Mon-Fri: {09:00-17:00: 1}}`"

attributes:
  opened: {only_if: given(opening_hours), use: opening_hours.open_time}

tallies:
  time:
    per: {only_if: has_classes, use: classes}
  open_time:
    per: {only_if: has_classes, use: classes}

events:
  leave:
    takes: {it: entity}
    do:
      - record(time[it.class] if has_classes else time, now - it.arrived, at=it.arrived)
      - {if: counts_as == out, then: [total_left += 1], else: [total_dropped += 1]}
      - only_if: given(opening_hours)
        use: record(open_time[it.class] if has_classes else open_time, opening_hours.open_time - it.opened, at=it.arrived)
      - pay
      - end

measures:
  mean_time: {value: mean(time), headline: true, description: "Mean time from arrival to {self}"}
  mean_time_of: {only_if: has_classes, per: classes, value: "mean(time[classes])", description: "Mean time from arrival to {self}"}
  median_time: {only_if: not in_cycles, value: "quantile(time, 0.5)", description: "Median time from arrival to {self}"}
  p90_time: {only_if: not in_cycles, value: "quantile(time, 0.9)", description: "90th percentile of the time from arrival to {self}"}
  p90_time_of: {only_if: asked(p90_time_of) and has_classes, per: classes, value: "quantile(time[classes], 0.9)", description: "90th percentile of the time from arrival to {self}"}
  mean_open_time: {only_if: given(opening_hours), value: mean(open_time), unit: "{times}", headline: true, description: "Mean time from arrival to {self}, in opening hours"}
  throughput: {value: count(leave) / elapsed, unit: "per {time}", description: "The rate of reaching {self}"}
  count: {only_if: not one_long_run, value: count(leave), description: "How many reached {self}"}
  count_of: {only_if: has_classes and not one_long_run, per: classes, value: "count(time[classes])", description: "How many reached {self}"}
  throughput_of: {only_if: asked(throughput_of) and has_classes, per: classes, value: "count(time[classes]) / elapsed", unit: "per {time}", description: "The rate of reaching {self}"}
