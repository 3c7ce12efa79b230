# Several who are served as one. The first is served, and the rest ride with it.
settings:
  batch: {kind: per_entity, default: 1, description: The most that a server takes at once.}
  min_batch: {kind: per_entity, default: 1, description: The fewest that a server starts with.}
  batch_timeout: {kind: per_entity, time: true, description: "The wait after which a batch starts with fewer than `min_batch`."}
  batch_by: {options: [any, class], description: Whether a batch is of one class.}

refuse:
  - {if: (given(min_batch) or given(batch_by)) and not given(batch), because: "`min_batch` and `batch_by` need `batch`"}
  - {if: given(batch_timeout) and not given(min_batch), at: batch_timeout, because: "`batch_timeout` needs `min_batch`"}
  - {if: given(batch_by) and not has_classes, at: batch_by, because: "`batch_by` needs the arrivals to have `classes`"}
  - {if: differs(batch) and not is_table(batch), at: batch, because: "`batch` is one number, or one for each class"}
  - if: (differs(batch) or differs(min_batch)) and not given(batch_by)
    because: "the size of a batch can differ by class only with `batch_by: class`"

terms:
  scans: is_picky or given(batch_by)
  chooses: has_order or given(pool) or given(batch)
  counts_classes: given(batch_by) or asked(mean_waiting_of)
  largest: max(list_over(batch, value)) if is_table(batch) else batch
  is_mine: _id == it.id
  is_overdue: given(batch_timeout) and (contains(overdue, as=_id, where=is_mine) if given(batch_by) else size(overdue) > 0)
  # After closing: nobody else can come, or nothing else is going on.
  is_last: >-
    closes and total_closed
    and (sum_over(upstream, each.present if has(each.present) else 0) + (in_hand if in_loop else 0) == 0
    or sum_over(everyone, each.in_hand if has(each.in_hand) else 0) + in_hand == 0)
  ripe: not given(min_batch) or (waiting_of[it.class] if given(batch_by) else size(line)) >= min_batch or is_overdue or is_last
  more_wait: waiting_of[it.class] > 0 if given(batch_by) else size(line) > 0

shared:
  attributes:
    _leader: 0

queues:
  riding: {of: entity, charted: false}
  leaving: {of: entity, charted: false}
  overdue: {charted: false}    # The ids of those who have waited `batch_timeout`.

snippets:
  timers: [{only_if: given(batch_timeout), event: time_out, after: batch_timeout, with: {who: it.id}}]
  timers_off: [{only_if: given(batch_timeout), event: time_out, with: {who: it.id}}]
  left_line:
    - if: given(batch_timeout) and contains(overdue, as=_id, where=is_mine)
      then: ["take(overdue, as=_id, where=is_mine)"]
  fill_batch:
    - only_if: given(batch)
      event: load
      if: (not interruptible or fresh) and batch > 1 and more_wait
      with: {leader: it.id, kind: it.class if given(batch_by) else 0, more: batch - 1}
  empty_batch:
    - only_if: given(batch)
      repeat: size(riding)
      do:
        - let rider = take(riding)
        - {if: rider._leader == it.id, then: ["add(leaving, rider)"], else: ["add(riding, rider)"]}

events:
  start:
    do:
      - only_if: given(batch) and not (differs(batch) or differs(min_batch))
        require: min_batch >= 1 and batch >= min_batch and batch == floor(batch)
        otherwise: a batch at `{self}` must be a whole number, and no less than `min_batch`
      - only_if: given(batch) and given(room)
        require: largest <= max(1, room)
        otherwise: a batch is made of those who wait, so the `room` at `{self}` must be at least its `batch`
  time_out:
    only_if: given(batch_timeout)
    takes: {who: number}
    do: ["add(overdue, who)"]
  load:
    only_if: given(batch)
    takes: {leader: number, kind: number, more: number}
    do:
      - let it = take(line, where=it.class == kind if given(batch_by) else omitted, highest=rank_now if given(rerank) else omitted)
      - end_wait
      - stop_asking
      - it._leader = leader
      - add(riding, it)
    cancel: [waits_no_more]
    schedule:
      - {event: load, if: more >= 2 and more_wait, with: {leader: leader, kind: kind, more: more - 1}}
  unload:
    only_if: given(batch)
    when: size(leaving) > 0
    priority: 4
    do: [let it = take(leaving), leave]
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_batch: {only_if: given(batch), value: 1 + count(unload) / count(finish), description: "Mean size of a batch at {self}"}
