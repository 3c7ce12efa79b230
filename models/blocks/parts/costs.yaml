# What a block costs, by the hour and by the item. It says when to `pay` for one.
settings:
  cost_per_item: {kind: per_entity, description: What each costs.}

terms:
  is_costed: given(cost_per_item) or costs_by_time
  costs_by_time: given(cost_per_busy_hour) or given(cost_per_idle_hour) or given(cost_per_waiting_hour)
  hourly: >-
    (cost_per_busy_hour * time_average(busy) if given(cost_per_busy_hour) else 0)
    + (cost_per_idle_hour * (on_duty - time_average(busy)) if given(cost_per_idle_hour) else 0)
    + (cost_per_waiting_hour * time_average(in_line) if given(cost_per_waiting_hour) else 0)
  spending: (hourly / 1 h if costs_by_time else 0) + (total(paid) / elapsed if given(cost_per_item) else 0)

tallies:
  paid: {charted: false}

snippets:
  pay:
    - {if: given(cost_per_item), then: ["record(paid, cost_per_item)"]}

measures:
  cost: {only_if: is_costed and not one_long_run, value: spending * elapsed, description: "What {self} costs"}
  cost_rate: {only_if: is_costed and (one_long_run or asked(cost_rate)), value: spending, unit: "per {time}", description: "What {self} costs"}
