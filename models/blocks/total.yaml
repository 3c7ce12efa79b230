# Every model with blocks gets one of these, named `total`.
description: Counts the entities that enter and leave the blocks.

state:
  entered: {charted: false}
  left: {charted: false}
  dropped: {charted: false}
  closed: {charted: false}
  suspects: {charted: false}

queues:
  extra_parts: {charted: false}       # For each part of an entity beyond its first, that entity's id.

inputs:
  present: entered - left - dropped
  whole: present - size(extra_parts)

terms:
  may_deadlock: any_over(tangled, true)
  frozen: sum_over(tangled, each.frozen)
  is_costed: any_over(everyone, has(each.is_costed) and each.is_costed)
  spending: sum_over(everyone, each.spending if has(each.is_costed) and each.is_costed else 0)

events:
  start:
    only_if: closes
    do: [{require: closing >= now and closing < never, otherwise: "`closing` must be a time from the start of the run on"}]
    schedule: [{event: close, after: closing - now}]
  close: {only_if: closes, do: [closed = true]}

  # Suspect all that is held by those who wait, and clear what is held by each who could still get what it waits for.
  suspect:
    only_if: may_deadlock
    when: suspects
    late: true
    priority: -9
    do: [suspects = false, {for_each: tangled, use: each.frozen = never}]
    schedule: [thaw]
  thaw:
    only_if: may_deadlock
    do:
      - let before = frozen
      - {for_each: tangled, use: each.thaw}
      - if: frozen == before
        then: [{for_each: tangled, use: each.check_deadlock}]
    schedule: [{event: thaw, if: frozen > 0 and frozen < before}]

measures:
  overrun: {only_if: closes, value: now - closing, unit: "{times}", headline: true, description: Time from closing until the last one has left}
  in: {only_if: not one_long_run, value: entered, description: "How many came in, warm-up included"}
  out: {only_if: not one_long_run, value: left, description: How many of those left in the ordinary way}
  lost: {only_if: not one_long_run, value: dropped, description: How many of those were turned away or gave up}
  inside: {only_if: not one_long_run, value: present, description: How many of those were still inside at the end}
  mean_present: {only_if: asked(mean_present), value: time_average(present), description: Mean number inside}
  mean_whole: {only_if: asked(mean_whole), value: time_average(whole), description: "Mean number inside, counting the parts of one as one"}
  cost: {only_if: is_costed and not one_long_run, value: spending * elapsed, headline: true, description: What all the blocks cost}
  cost_rate: {only_if: is_costed and (one_long_run or asked(cost_rate)), value: spending, unit: "per {time}", headline: one_long_run, description: What all the blocks cost}
