# A line: who may join it, who gives up, and who is next. The block says when one can begin, and what then happens.
#
# The order within an instant, by priority: timed events down to -5; interruptions at -5.5; each line's `turn`, and just
# after it those who found the line full; patience at -7; and the search for a deadlock at -9.
settings:
  room: {kind: number, common: true, description: "How many can wait, apart from those in service."}
  when_full: {options: [lose, block], description: What happens to one who finds no room.}
  order: {options: [fifo, lifo, random], description: Who is served next.}
  priority: {kind: per_entity, default: 0, common: true, description: "Their priority, of which the highest is served first."}
  rerank: {options: ["false", "true"], description: Whether priorities are worked out afresh at each choice.}
  balk_if: {kind: condition, description: When an arrival will not join.}
  patience: {kind: per_entity, time: true, common: true, description: How long one waits before giving up.}
  answer_within: {kind: per_entity, description: The wait that the service level allows.}
  hang_ups: {options: [missed, ignore_early, early_met, ignore], description: How the service level counts those who give up.}
  cost_per_waiting_hour: {kind: number, description: What it costs to keep one waiting for an hour.}
  to: {kind: exit, description: Where they go next.}
  lost_to: {kind: exit, optional: true, description: Where those go who find no room.}
  balked_to: {kind: exit, optional: true, description: Where those go who will not join.}
  reneged_to: {kind: exit, optional: true, description: Where those go who give up.}
entrance: enter if has_door else join

refuse:
  - {if: given(order) and given(priority), at: order, because: "give `order` or `priority`, and not both"}
  - {if: given(rerank) and not given(priority), at: rerank, because: "`rerank` needs a `priority`"}
  - {if: blocks and not given(room), at: when_full, because: "`when_full` needs a `room`"}
  - {if: given(lost_to) and not loses, at: lost_to, because: "`lost_to` needs a `room` that turns arrivals away"}
  - {if: given(balked_to) and not given(balk_if), at: balked_to, because: "`balked_to` needs `balk_if`"}
  - {if: given(reneged_to) and not given(patience), at: reneged_to, because: "`reneged_to` needs `patience`"}
  - {if: given(hang_ups) and not given(answer_within), at: hang_ups, because: "`hang_ups` needs `answer_within`"}

terms:
  # For the block to say.
  has_server: true
  fits: true                   # Whether `it` could begin. Only if the line `scans` may this differ between entities.
  may_fit: true                # A quick test that spares a scan.
  ripe: true
  scans: false
  chooses: has_order           # Whether it matters who else comes at this instant.
  serves: false
  is_called: false             # Whether another block says when to `begin`.
  ranked: given(priority)
  in_hand: 0
  queues_up: true
  counts_classes: asked(mean_waiting_of)
  # The rest.
  blocks: when_full == block
  loses: given(room) and when_full == lose
  has_door: given(room) or given(balk_if)
  has_order: given(order) or given(priority)
  turn: (-6 if serves else -5.6) - depth / 1000
  could_begin: has_server and (may_fit if scans else fits)
  candidate: fits and ripe if scans else omitted
  line_ready: contains(line, where=candidate) if scans else size(line) > 0 and ripe
  ready: could_begin and line_ready
  rank_now: priority
  merit: rank_now if given(rerank) else random() if scans and order == random else omitted
  line_next: first(line, where=candidate, highest=merit)
  next: line_next
  next_rank: rank_now if given(rerank) else line_next._rank if given(priority) else 0
  next_joined: it._joined if given(rerank) else line_next._joined
  in_line: size(line)
  has_place: size(line) < room
  has_room: could_begin and (not scans or fits) or has_place
  crowd: present
  on_hand: 1
  came: >-
    count(wait) + (count(lose) if loses else 0) + (count(balk) if given(balk_if) else 0)
    + (count(_gave_up) if given(patience) else 0)
  came_of: >-
    count(wait[classes]) + (count(_lost[classes]) if loses else 0) + (count(_balked[classes]) if given(balk_if) else 0)
    + (count(_gave_up[classes]) if given(patience) else 0)
  my_answers: answers[it.class] if has_classes else answers
  is_early: now - it._joined <= answer_within

state:
  waiting_of: {only_if: has_classes and counts_classes, per: classes, charted: false}

queues:
  line:
    of: entity
    order: {only_if: given(priority) and not given(rerank), use: {highest: _rank}, else: order}
  door: {of: entity, charted: blocks}

tallies:
  wait:
    per: {only_if: has_classes, use: classes}
  _gave_up: &hidden
    per: {only_if: has_classes, use: classes}
    charted: false
  _lost: *hidden
  _balked: *hidden
  answers: *hidden

inputs:
  waiting: in_line
  present: in_line + in_hand + (size(door) if has_door else 0)

snippets:
  joined:
    - {if: has_classes and counts_classes, then: ["waiting_of[it.class] += 1"]}
  left_line:
    - {if: has_classes and counts_classes, then: ["waiting_of[it.class] -= 1"]}
  stop_asking: []              # For one who leaves the line without a claim of its own.
  timers: []                   # Beside patience: edges for one who joins, and for one who leaves the line.
  timers_off: []
  look:                        # Before `next_rank` and `next_joined`.
    - {if: given(rerank), then: [let it = next]}
  take_next:
    - let it = take(line, where=candidate, highest=merit)
    - {if: given(rerank), then: [it._rank = rank_now]}
    - end_wait
  end_wait:
    - record(wait[it.class] if has_classes else wait, now - it._joined, at=it._joined)
    - {if: given(answer_within), then: ["record(my_answers, is_early, at=it._joined)"]}
    - left_line
  waits_no_more:
    - {only_if: given(patience), event: renege, with: {it: it}}
    - timers_off
  turned_away:
    - {if: given(answer_within) and hang_ups != ignore, then: ["record(my_answers, false)"]}

events:
  start:
    do:
      - only_if: given(room)
        require: room >= 0 and room == floor(room)
        otherwise: the room at `{self}` must be a whole number, and not negative

  enter:
    only_if: has_door
    takes: {it: entity}
    do: [reach_door, "add(door, it)"]
    schedule: [watch_door]
  slip_in:                     # Those for whom there is plainly room take part in the choice.
    only_if: given(room) and chooses and not given(balk_if)
    when: size(door) > 0 and has_place
    late: true
    priority: -1
    do: [let it = take(door), pass_door]
    schedule: [{event: join, with: {it: it}}, watch_door]
  decide:                      # After the departures of this instant, and one at a time.
    only_if: has_door
    when: size(door) > 0 and (not blocks or (contains(door, where=has_room) if scans else has_room))
    late: chooses or not blocks
    priority: turn - 0.1 if chooses else -1
    do:
      - let it = take(door, where=has_room if blocks and scans else omitted)
      - pass_door
      - {only_if: loses, use: [let full = not has_room]}
      - {only_if: given(balk_if), use: [let balks = (not loses or not full) and balk_if]}
    schedule:
      - {only_if: loses, event: lose, if: full, with: {it: it}}
      - {only_if: given(balk_if), event: balk, if: balks, with: {it: it}}
      - {event: join, if: (not loses or not full) and (not given(balk_if) or not balks), with: {it: it}}
      - watch_door
  lose:
    only_if: loses
    takes: {it: entity}
    do:
      - {if: has_classes, then: ["record(_lost[it.class], 1)"]}
      - turned_away
      - {if: not given(lost_to), then: [drop]}
    schedule: [{only_if: given(lost_to), event: lost_to, with: {it: it}}]
  balk:
    only_if: given(balk_if)
    takes: {it: entity}
    do:
      - {if: has_classes, then: ["record(_balked[it.class], 1)"]}
      - turned_away
      - {if: not given(balked_to), then: [drop]}
    schedule: [{only_if: given(balked_to), event: balked_to, with: {it: it}}]

  join:
    takes: {it: entity}
    do:
      - it._joined = now
      - {if: ranked, then: [it._rank = priority]}
      - {if: not has_door, then: [unblock]}
      - joined
      - add(line, it)
    schedule:
      - {only_if: given(patience), event: renege, after: patience, priority: -7, with: {it: it}}
      - timers
  renege:
    only_if: given(patience)
    takes: {it: entity}
    do:
      - remove(line, it)
      - record(_gave_up[it.class] if has_classes else _gave_up, 1, at=it._joined)
      - if: given(answer_within) and hang_ups != ignore and (hang_ups != ignore_early or not is_early)
        then: ["record(my_answers, hang_ups == early_met and is_early, at=it._joined)"]
      - left_line
      - stop_asking
      - {if: not given(reneged_to), then: [drop]}
    cancel: [timers_off]
    schedule: [{only_if: given(reneged_to), event: reneged_to, with: {it: it}}]
  begin:
    when: {only_if: not is_called, use: ready}
    late: {only_if: chooses and not is_called, use: true}
    priority: {only_if: chooses and not is_called, use: turn}
    cancel: [waits_no_more]

measures:
  mean_wait: {only_if: queues_up, value: mean(wait), headline: true, description: "Mean wait at {self}, of those who began service"}
  mean_wait_of: {only_if: queues_up and has_classes, per: classes, value: "mean(wait[classes])", description: "Mean wait at {self}"}
  median_wait: {only_if: queues_up and not in_cycles, value: "quantile(wait, 0.5)", description: "Median wait at {self}"}
  p90_wait: {only_if: queues_up and not in_cycles, value: "quantile(wait, 0.9)", description: "90th percentile of the wait at {self}"}
  p90_wait_of: {only_if: asked(p90_wait_of) and has_classes, per: classes, value: "quantile(wait[classes], 0.9)", description: "90th percentile of the wait at {self}"}
  service_level: {only_if: given(answer_within), value: mean(answers), headline: true, description: "Share who begin in time at {self}"}
  service_level_of: {only_if: given(answer_within) and has_classes, per: classes, value: "mean(answers[classes])", description: "Share who begin in time at {self}"}
  mean_waiting: {only_if: queues_up, value: time_average(in_line), description: "Mean number waiting at {self}"}
  mean_waiting_of: {only_if: asked(mean_waiting_of) and has_classes, per: classes, value: "time_average(waiting_of[classes])", description: "Mean number who have yet to begin at {self}"}
  count: {only_if: asked(count), value: count(wait), description: "How many began at {self}"}
  count_of: {only_if: asked(count_of) and has_classes, per: classes, value: "count(wait[classes])", description: "How many began at {self}"}
  lost_of: {only_if: asked(lost_of) and has_classes, per: classes, value: "came_of - count(wait[classes])", description: "How many were turned away or gave up at {self}"}
  share_lost: {only_if: loses, value: count(lose) / came, headline: true, description: "Share who find no room at {self}"}
  share_lost_of: {only_if: loses and has_classes, per: classes, value: "count(_lost[classes]) / came_of", description: "Share who find no room at {self}"}
  share_balked: {only_if: given(balk_if), value: count(balk) / came, headline: true, description: "Share who will not join {self}"}
  share_balked_of: {only_if: given(balk_if) and has_classes, per: classes, value: "count(_balked[classes]) / came_of", description: "Share who will not join {self}"}
  share_reneged: {only_if: given(patience), value: count(_gave_up) / came, headline: true, description: "Share who give up waiting at {self}"}
  share_reneged_of: {only_if: given(patience) and has_classes, per: classes, value: "count(_gave_up[classes]) / came_of", description: "Share who give up waiting at {self}"}
