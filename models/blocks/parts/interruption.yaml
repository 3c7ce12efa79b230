# Work that stops before it is done, for a higher priority, the end of a shift or a breakdown, and waits to go on.
settings:
  preempt: {options: ["no", resume, restart], description: Whether a higher priority interrupts its services.}
  shift_end: {options: [finish, resume, restart], description: What happens to work in hand when servers go off duty.}

refuse:
  - {if: given(preempt) and not (given(priority) or given(pool)), at: preempt, because: "`preempt` needs a `priority`"}

terms:
  gives_way: given(preempt)
  restarts_displaced: preempt == restart
  pools_fail: any_over(pools, each.breaks_work)
  interruptible: given(preempt) or given(shift_end) or breaks_work or pools_fail
  may_never_end: >-
    closes and (shift_end == restart or after_repair == restart or any_over(pools, each.restarts_work))
  # The interrupted go before new work of their priority.
  paused_fit: fits if scans else omitted
  paused_ready: interruptible and (contains(paused, where=fits) if scans else size(paused) > 0)
  paused_next: first(paused, where=paused_fit)
  ready: could_begin and (line_ready or paused_ready)
  is_passed: >-
    contains(line, where=(not scans or candidate) and rank_now > paused_next._rank) if given(rerank)
    else line_next._rank > paused_next._rank
  resumes: paused_ready and (not given(priority) or not line_ready or not is_passed)
  next: paused_next if resumes else line_next
  next_rank: >-
    (it._rank if resumes else rank_now) if given(rerank)
    else (paused_next._rank if resumes else line_next._rank) if given(priority) else 0
  next_joined: it._joined if given(rerank) else paused_next._joined if resumes else line_next._joined
  in_line: size(line) + (size(paused) if interruptible else 0)
  has_place: size(line) < room and (not given(preempt) or unlimited or in_line + occupied < machines + room)
  wants_units: line_displaces or interruptible and contains(paused, where=displaces)
  displacer: first(line, where=ripe and displaces) if not interruptible or line_displaces else first(paused, where=displaces)
  # The reasons to stop.
  lowest: first(in_service)
  outranks: it._rank > lowest._rank and attainable
  outranked: >-
    size(line) > 0 and (given(rerank) or first(line)._rank > lowest._rank)
    and (contains(line, where=ripe and outranks) if scans or given(pool) or given(rerank) else ripe)
    or contains(paused, where=outranks)
  overstaffed: not unlimited and busy > servers
  off_shift: any_over(pools, each.busy > each.size and (not tracked or units > 0))
  let_down: any_over(pools, each.is_overdrawn and (not tracked or units > 0))

shared:
  attributes:
    _work: 0

state:
  restarted: {charted: false}  # Since `closing`, and since any work was finished.

queues:
  paused:
    of: entity
    order: {only_if: given(priority), use: {highest: _rank}}
  in_service:                  # In the order in which they would be interrupted.
    of: entity
    order: {only_if: given(priority), use: {lowest: _rank}, else: lifo}
    charted: false

tallies:
  stay:
    per: {only_if: has_classes, use: classes}

snippets:
  stop_work:
    - only_if: breaks_work
      event: interrupt
      if: was_busy
      with: {who: lowest.id, restarts: after_repair == restart}

events:
  go_off_duty:
    only_if: given(shift_end)
    when: busy > 0 and (overstaffed or any_over(pools, each.busy > each.size) and contains(in_service, where=off_shift))
    late: true
    priority: -5.4
    schedule:
      - event: interrupt
        with:
          who: lowest.id if not tracked or overstaffed else first(in_service, where=off_shift).id
          restarts: shift_end == restart
  lose_pool:
    only_if: pools_fail
    when: any_over(pools, each.is_overdrawn) and contains(in_service, where=let_down)
    late: true
    priority: -5.4
    schedule:
      - event: interrupt
        with:
          who: first(in_service, where=let_down).id
          restarts: any_over(pools, each.restarts_work and each.is_overdrawn)
  give_way:
    only_if: given(preempt) and given(priority) and not unlimited
    when: busy > 0 and occupied == working and outranked
    late: true
    priority: -5.5
    schedule: [{event: interrupt, with: {who: lowest.id, restarts: preempt == restart}}]
  interrupt:
    only_if: interruptible
    takes: {who: number, restarts: number}
    do:
      - let it = take(in_service, as=_other, where=_other.id == who)
      - stop_serving
      - it._left = it._work if restarts else max(0, it._left - now)
      - only_if: may_never_end
        use:
          - restarted += restarts and total_closed
          - require: restarted < 100000
            otherwise: >-
              work at `{self}` is begun again and again and never finished, as it takes longer than a shift or the time
              between breakdowns. Write `resume` in place of `restart`, or give an `until`
      - ask
      - add(paused, it)
    cancel: [{event: finish, with: {it: it}}]

measures:
  mean_stay: {only_if: interruptible, value: mean(stay), description: "Mean time at {self}, interruptions included"}
  mean_stay_of: {only_if: interruptible and has_classes, per: classes, value: "mean(stay[classes])", description: "Mean time at {self}"}
  median_stay: {only_if: interruptible and not in_cycles, value: "quantile(stay, 0.5)", description: "Median time at {self}"}
  p90_stay: {only_if: interruptible and not in_cycles, value: "quantile(stay, 0.9)", description: "90th percentile of the time at {self}"}
