description: Measures the time since an entity came to an earlier block.
settings:
  since: {kind: blocks, required: true, description: "The block, or blocks, on coming to which the time starts."}
  to: {kind: exit, description: Where they go next.}
entrance: stop

refuse:
  - {if: "any_over(since, each == self or not has_entrance(each))", at: since, because: "`since` names other blocks that entities come to"}

attributes:
  began: never

tallies:
  time:
    per: {only_if: has_classes, use: classes}

events:
  stop:
    takes: {it: entity}
    do:
      - if: it.began < never
        then: ["record(time[it.class] if has_classes else time, now - it.began, at=it.began)"]
      - it.began = never
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_time: {value: mean(time), headline: true, description: "Mean time measured by {self}"}
  mean_time_of: {only_if: has_classes, per: classes, value: "mean(time[classes])", description: "Mean time measured by {self}"}
  median_time: {only_if: not in_cycles, value: "quantile(time, 0.5)", description: "Median time measured by {self}"}
  p90_time: {only_if: not in_cycles, value: "quantile(time, 0.9)", description: "90th percentile of the time measured by {self}"}
