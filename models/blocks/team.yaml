# A pool with `shifts` becomes one of these, and a pool for each shift.
description: Staff who work in named shifts.
include: [occupancy]
settings:
  members: {kind: blocks, of: pool, required: true}

terms:
  occupancy: busy
  is_seized: any_over(members, each.is_seized)
  on_duty: sum_over(members, each.on_duty)
  has_costs: any_over(members, each.is_costed)
  all_spending: sum_over(members, each.spending if each.is_costed else 0)

inputs:
  busy: sum_over(members, each.busy)
  size: sum_over(members, each.size)

measures:
  utilisation:
    value: time_average(busy) / on_duty
    headline: true
    description: Share of their time on duty in which {self} are busy
  utilisation_of:
    only_if: has_classes and asked(utilisation_of)
    per: classes
    value: time_average(sum_over(members, each.busy_of[classes])) / on_duty
    description: Share of their time on duty in which {self} are busy
  utilisation_at:
    only_if: asked(utilisation_at)
    for_each: claimants
    value: time_average(sum_over(members, each.busy_at[outer._line])) / on_duty
    description: Share of their time on duty in which {self} are busy for {each}
  mean_busy: {only_if: is_seized or asked(mean_busy), value: time_average(busy), description: "Mean number of {self} that are busy"}
  overtime:
    only_if: not one_long_run
    value: time_average(sum_over(members, each.extra)) * elapsed
    unit: "{times}"
    description: Time worked by {self} after the end of a shift
  cost: {only_if: has_costs and not one_long_run, value: all_spending * elapsed, description: "What {self} costs"}
  cost_rate: {only_if: has_costs and (one_long_run or asked(cost_rate)), value: all_spending, unit: "per {time}", description: "What {self} costs"}
