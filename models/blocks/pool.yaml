description: Staff, machines or places that several blocks share.
starter: {size: 2}
include: [units, occupancy, costs]
settings:
  size: {kind: calendar, required: true, description: How many there are.}
  shifts: {kind: shifts, description: "In place of `size`: named shifts, each with its calendar."}
  reserve: {options: ["false", "true"], description: Whether units are kept for the first in line until it has enough.}
  cost_per_busy_hour: {kind: number, description: What a busy one costs for an hour.}
  cost_per_idle_hour: {kind: number, description: What one who is on duty and not busy costs for an hour.}

refuse:
  - {if: "not any_over(claimants, true)", because: "nothing uses the pool. Give a station or a `seize` `pool: {self}`"}
  - {if: given(cost_per_item), at: cost_per_item, because: "a pool is paid by the hour. Give `cost_per_item` to its stations"}

terms:
  staffed: size
  is_shifting: varies(size)
  is_counted: is_calendar(size) or not varies(size)
  occupied: busy
  occupancy: busy
  changes: varies(size)
  most: machines if is_counted else never
  is_seized: any_over(claimants, has(each.keeps) and each.keeps)
  preempts: any_over(claimants, has(each.gives_way) and each.gives_way)
  reserves: given(reserve)
  is_overdrawn: breaks_work and busy > sound
  restarts_work: after_repair == restart
  by_class: has_classes and (asked(utilisation_of) or asked(team.utilisation_of))
  by_line: asked(utilisation_at) or asked(team.utilisation_at)
  # For a claim of `caller.value` units by `it`. One who holds some already is let through, so that it can give them back.
  may_start: any_over(claimants, has(each.has_server) and _other._line == each._line and each.has_server)
  foremost: first(asking, as=_other, where=may_start)
  kept: >-
    foremost.asked
    if reserves and (not is_seized or it.held == 0) and contains(asking, as=_other, where=may_start) and foremost != it
    else 0
  has_units: busy + caller.value + kept <= working
  yielded: sum(yielding, as=_other, of=_other.using, where=_other._rank < it._rank) if preempts else 0
  could_free: busy + caller.value + kept - yielded <= working
  can_thaw: not is_tangled or frozen + caller.value <= most

shared:
  sets:
    _pools: [self._pool]

attributes:
  using: 0                     # Units, for the service in hand.
  held: 0                      # Units that were seized.
  held_as: 1                   # Under which class, and
  held_at: 1                   # at which line, those are counted.
  asked: 0

state:
  frozen: {charted: false}     # Held by those who may be deadlocked.
  busy_of: {only_if: by_class, per: classes, charted: false}
  busy_at: {only_if: by_line, per: _lines, charted: false}

queues:
  yielding: {of: entity, order: {lowest: _rank}, charted: false}       # Services that a higher priority interrupts.
  asking: {of: entity, order: {highest: _rank}, charted: false}

snippets:
  lend:
    - busy += caller.value
    - if: caller.keeps
      then:
        - {if: by_class and it.held == 0, then: [it.held_as = it.class]}
        - {if: by_line and it.held == 0, then: [it.held_at = caller._line]}
        - it.held += caller.value
        - {if: by_class, then: ["busy_of[it.held_as] += caller.value"]}
        - {if: by_line, then: ["busy_at[it.held_at] += caller.value"]}
      else:
        - {if: caller.tracked, then: [it.using = caller.value]}
        - {if: caller.gives_way, then: ["add(yielding, it)"]}
        - {if: by_class, then: ["busy_of[it.class] += caller.value"]}
        - {if: by_line, then: ["busy_at[caller._line] += caller.value"]}
  take_back:
    - busy -= caller.units
    - {if: by_class, then: ["busy_of[it.class] -= caller.units"]}
    - {if: by_line, then: ["busy_at[caller._line] -= caller.units"]}
    - {if: caller.gives_way, then: ["remove(yielding, it)"]}
    - {if: caller.tracked, then: [it.using = 0]}
  let_go:
    - if: it.held > 0
      then:
        - busy -= it.held
        - {if: by_class, then: ["busy_of[it.held_as] -= it.held"]}
        - {if: by_line, then: ["busy_at[it.held_at] -= it.held"]}
        - it.held = 0
  pass_on:                     # From a `part` to the whole.
    - if: caller.part.held > 0
      then:
        - {if: by_class and it.held == 0, then: [it.held_as = caller.part.held_as]}
        - {if: by_line and it.held == 0, then: [it.held_at = caller.part.held_at]}
        - {if: by_class, then: ["busy_of[caller.part.held_as] -= caller.part.held", "busy_of[it.held_as] += caller.part.held"]}
        - {if: by_line, then: ["busy_at[caller.part.held_at] -= caller.part.held", "busy_at[it.held_at] += caller.part.held"]}
        - it.held += caller.part.held
  thaw: ["frozen = sum_over(tangled_lines, each.frozen_units)"]
  check_deadlock: [{for_each: tangled_lines, use: each.check_deadlock}]
  note_claim:
    - if: reserves and caller.is_named
      then: [it.asked = caller.most_needed, it._line = caller._line, "add(asking, it)"]
  forget_claim:
    - {if: "reserves and contains(asking, it)", then: ["remove(asking, it)"]}

events:
  assign:                      # To the highest priority, and then to the longest wait.
    only_if: leads
    when: any_over(rivals, each.ready)
    late: true
    priority: (-5.6 if any_over(rivals, has(each.keeps) and each.keeps) else -6) - depth / 1000
    do:
      - only_if: any_over(rivals, position > 1)
        use:
          - let chosen = 0
          - let rank = 0
          - let joined = 0
          - for_each: rivals
            if: each.ready
            then:
              - {only_if: has(each.look), use: each.look}
              - if: chosen == 0 or each.next_rank > rank or each.next_rank == rank and each.next_joined < joined
                then: [chosen = position, rank = each.next_rank, joined = each.next_joined]
    schedule:
      - {for_each: rivals, event: each.begin, if: "not any_over(rivals, position > 1) or chosen == position"}
  evict:
    only_if: preempts
    do: [let it = first(yielding)]
    schedule:
      - for_each: claimants
        only_if: has(each.gives_way) and each.gives_way
        event: each.interrupt
        if: contains(each.in_service, it)
        with: {each.who: it.id, each.restarts: each.restarts_displaced}

measures:
  utilisation:
    value: time_average(busy) / on_duty
    headline: not is_shift
    description: Share of their time on duty in which {self} are busy
  utilisation_of:
    only_if: has_classes and asked(utilisation_of)
    per: classes
    value: time_average(busy_of[classes]) / on_duty
    description: Share of their time on duty in which {self} are busy
  utilisation_at:
    only_if: asked(utilisation_at)
    for_each: claimants
    value: time_average(busy_at[each._line]) / on_duty
    description: Share of their time on duty in which {self} are busy for {each}
  mean_busy: {only_if: is_seized or asked(mean_busy), value: time_average(busy), description: "Mean number of {self} that are busy"}
  overtime:
    only_if: varies(size) and not one_long_run
    value: time_average(extra) * elapsed
    unit: "{times}"
    description: Time worked by {self} after the end of a shift
