description: Servers, and a line in front of them.
settings:
  service: {kind: per_entity, required: true, description: How long a service takes.}
  servers: {kind: calendar, default: never if given(pool) else 1, description: How many servers there are.}
  pool: {kind: blocks, of: pool, description: The shared staff or machines that each service needs.}
  room: {description: "How many can wait, apart from those in service."}
  when_full: {options: [lose, block], description: What happens to one who finds no room.}
  order: {options: [fifo, lifo, random], description: Who is served next.}
  priority: {kind: per_entity, description: "Their priority, of which the highest is served first."}
  preempt: {options: ["no", resume, restart], description: Whether a higher priority interrupts a service.}
  balk_if: {kind: per_entity, description: When an arrival will not join.}
  patience: {kind: per_entity, description: How long one waits before giving up.}
  shift_end: {options: [finish, resume, restart], description: What happens to work in hand when servers go off duty.}
  uptime: {description: The time from a server's repair to its next breakdown.}
  repair: {description: How long a repair takes.}
  after_repair: {options: [resume, restart], description: What happens to work that a breakdown interrupts.}
  batch: {default: 1, description: The most that a server takes at once.}
  min_batch: {default: 1, description: The fewest that a server starts with.}
  to: {kind: exit, description: Where they go when served.}
  lost_to: {kind: exit, optional: true, description: Where those go who find no room.}
  balked_to: {kind: exit, optional: true, description: Where those go who will not join.}
  reneged_to: {kind: exit, optional: true, description: Where those go who give up.}
entrance: enter if has_door else join

refuse:
  - {if: given(order) and given(priority), at: order, because: "give `order` or `priority`, and not both"}
  - {if: given(preempt) and not given(priority), at: preempt, because: "`preempt` needs a `priority`"}
  - {if: given(preempt) and given(pool), at: preempt, because: "`preempt` cannot be used with a `pool`"}
  - {if: blocks and not given(room), at: when_full, because: "`when_full` needs a `room`"}
  - {if: blocks and given(balk_if), at: balk_if, because: "`balk_if` cannot be used with `when_full: block`"}
  - {if: given(lost_to) and not loses, at: lost_to, because: "`lost_to` needs a `room` that turns arrivals away"}
  - {if: given(balked_to) and not given(balk_if), at: balked_to, because: "`balked_to` needs `balk_if`"}
  - {if: given(reneged_to) and not given(patience), at: reneged_to, because: "`reneged_to` needs `patience`"}
  - {if: breaks and not given(repair), at: uptime, because: "`uptime` needs a `repair` time"}
  - {if: (given(repair) or given(after_repair)) and not breaks, because: a repair needs an `uptime`}
  - {if: given(min_batch) and not given(batch), at: min_batch, because: "`min_batch` needs `batch`"}
  - if: breaks and (unlimited or varies(servers) and not is_calendar(servers))
    at: uptime
    because: breakdowns need `servers` to be a number or a calendar

stranded:
  - if: varies(servers) or any_over(pool, each.changes)
    because: nobody was on duty just before closing, and those who are then on duty finish the work
  - {if: given(min_batch), because: too few were left to make up `min_batch`}

terms:
  # What this station is like.
  blocks: when_full == block
  loses: given(room) and when_full == lose
  has_door: given(room) or given(balk_if)
  breaks: given(uptime)
  unlimited: given(pool) and not given(servers)
  interruptible: given(preempt) or given(shift_end) or breaks
  can_be_blocked: any_block(when_full == block)
  can_deadlock: any_block(when_full == block and in_loop)
  machines: servers.most if is_calendar(servers) else servers
  # How it stands.
  working: min(servers, machines - down) if breaks else servers
  held: (ceil(blocked[self.server] / batch) if given(batch) else blocked[self.server]) if can_be_blocked else 0
  has_server: unlimited or busy + held < working
  free: has_server and all_over(pool, each.busy + value <= each.size)
  line_ready: size(line) >= min_batch
  ready: free and (line_ready or interruptible and size(paused) > 0)
  resumes: >-
    interruptible and size(paused) > 0
    and (not given(priority) or not line_ready or first(line)._rank <= first(paused)._rank)
  next_rank: (first(paused)._rank if resumes else first(line)._rank) if given(priority) else 0
  next_joined: first(paused)._joined if resumes else first(line)._joined
  in_line: size(line) + (size(paused) if interruptible else 0)
  has_room: >-
    free or size(line) < room and (not given(preempt) or in_line + busy + held < machines + room)
  off_duty: given(shift_end) and busy > 0 and (not unlimited and busy > servers or any_over(pool, each.busy > each.size))
  outranked: >-
    given(preempt) and busy > 0 and busy + held == working
    and (line_ready and first(line)._rank > first(in_service)._rank
    or size(paused) > 0 and first(paused)._rank > first(in_service)._rank)
  my_wait: wait[it.class] if has_classes else wait
  came: >-
    count(wait) + (count(lose) if loses else 0) + (count(balk) if given(balk_if) else 0)
    + (count(_gave_up) if given(patience) else 0)
  on_duty: time_average(max(servers, busy + held)) if varies(servers) else time_average(servers) if given(servers) else 1

shared:
  sets:
    holders: {only_if: can_be_blocked, use: [no_holder, self.server]}
  state:
    blocked: {only_if: can_be_blocked, per: holders, charted: false}     # Servers' entities that wait at another's door.
    blocked_limit: {only_if: can_deadlock, per: holders, initial: never, charted: false}
    stuck: {only_if: can_deadlock, per: holders, charted: false}
  attributes:
    _joined: 0
    _rank: 0
    _work: 0
    _left: 0
    _leader: 0
    _holder: {only_if: can_be_blocked, use: no_holder}
    _held_at: 0

state:
  busy: 0
  down: 0
  at_door: {charted: false}
  reviewing: {charted: false}
  holding: {per: holders, charted: false}

queues:
  line:
    of: entity
    order: {only_if: given(priority), use: {highest: _rank}, else: order}
  door: {of: entity}
  paused:
    of: entity
    order: {only_if: given(priority), use: {highest: _rank}}
  in_service:                  # In the order in which they would be interrupted.
    of: entity
    order: {only_if: given(priority), use: {lowest: _rank}, else: lifo}
    charted: false
  riding: {of: entity, charted: false}       # The rest of each batch.
  leaving: {of: entity, charted: false}

tallies:
  wait:
    per: {only_if: has_classes, use: classes}
  stay:
    per: {only_if: has_classes, use: classes}
  _gave_up: {charted: false}

inputs:
  waiting: in_line
  present: >-
    in_line + busy + (size(riding) + size(leaving) if given(batch) else 0)
    + (size(door) if blocks else at_door if has_door else 0)

events:
  start:
    do:
      - only_if: given(servers)
        require: machines >= 0 and machines == floor(machines)
        otherwise: the number of servers at `{self}` must be a whole number, and not negative
      - only_if: given(room)
        require: room >= 0 and room == floor(room)
        otherwise: the room at `{self}` must be a whole number, and not negative
      - only_if: given(batch)
        require: min_batch >= 1 and batch >= min_batch and batch == floor(batch)
        otherwise: a batch at `{self}` must be a whole number, and no less than `min_batch`
      - only_if: given(batch) and given(room)
        require: batch <= max(1, room)
        otherwise: a batch is made of those who wait, so the `room` at `{self}` must be at least its `batch`
      - for_each: pool
        require: value > 0 and value <= each.most
        otherwise: "`{self}` needs more of a pool than the pool ever has"
      - only_if: can_deadlock and not unlimited and (is_calendar(servers) or not varies(servers))
        if: not given(patience) or given(room) and room == 0
        then: ["blocked_limit[self.server] = max(0, machines - 1) * batch + 1"]
    schedule:
      - {only_if: breaks, event: install, if: machines > 0, with: {more: machines}}

  enter:
    only_if: has_door
    takes: {it: entity}
    do:
      - if: blocks
        then:
          - {if: it._held_at != now, then: [it._holder = no_holder]}
          - blocked[it._holder] += 1
          - {if: can_deadlock, then: ["holding[it._holder] += 1"]}
          - add(door, it)
        else: [at_door += 1]
    schedule:
      # After the departures of this instant, and one at a time.
      - {only_if: not blocks, event: decide, after: 0, priority: -1, with: {it: it}}
      - {only_if: blocks and in_loop, event: suspect, after: 0, priority: -9}
  decide:
    only_if: has_door and not blocks
    takes: {it: entity}
    do:
      - at_door -= 1
      - {if: can_be_blocked, then: [it._holder = no_holder]}
      - {only_if: loses, use: [let full = not has_room]}
      - {only_if: given(balk_if), use: [let balks = (not loses or not full) and balk_if]}
    schedule:
      - {only_if: loses, event: lose, if: full, with: {it: it}}
      - {only_if: given(balk_if), event: balk, if: balks, with: {it: it}}
      - {event: join, if: (not loses or not full) and (not given(balk_if) or not balks), with: {it: it}}
  lose:
    only_if: loses
    takes: {it: entity}
    do: [{if: not given(lost_to), then: [total_dropped += 1]}]
    schedule: [{only_if: given(lost_to), event: lost_to, with: {it: it}}]
  balk:
    only_if: given(balk_if)
    takes: {it: entity}
    do: [{if: not given(balked_to), then: [total_dropped += 1]}]
    schedule: [{only_if: given(balked_to), event: balked_to, with: {it: it}}]
  admit:
    only_if: blocks
    when: size(door) > 0 and has_room
    priority: -1
    do:
      - let it = take(door)
      - blocked[it._holder] -= 1
      - {if: can_deadlock, then: ["holding[it._holder] -= 1"]}
      - it._holder = no_holder
    schedule:
      - {event: join, with: {it: it}}
      - {only_if: in_loop, event: suspect, if: size(door) > 0, after: 0, priority: -9}

  join:
    takes: {it: entity}
    do:
      - it._joined = now
      - {if: given(priority), then: [it._rank = priority]}
      - add(line, it)
    schedule:
      - {only_if: given(patience), event: renege, after: patience, priority: -2, with: {it: it}}
  renege:
    only_if: given(patience)
    takes: {it: entity}
    do:
      - remove(line, it)
      - record(_gave_up, 1, at=it._joined)
      - {if: can_be_blocked, then: [it._holder = no_holder]}
      - {if: not given(reneged_to), then: [total_dropped += 1]}
    schedule: [{only_if: given(reneged_to), event: reneged_to, with: {it: it}}]

  begin:                       # With a pool, the pool says when.
    when: {only_if: not given(pool), use: ready}
    do:
      - busy += 1
      - {for_each: pool, use: [each.busy += value]}
      - {only_if: interruptible, use: [let fresh = not resumes]}
      - if: not interruptible or fresh
        then:
          - let it = take(line)
          - record(my_wait, now - it._joined, at=it._joined)
          - if: interruptible
            then:
              - let work = service
              - {require: work >= 0, otherwise: "the `service` at `{self}` came out negative"}
              - it._work = work
              - it._left = work
        else:
          - let it = take(paused)
      - if: interruptible
        then: [let needed = it._left, it._left = now + needed, "add(in_service, it)"]
    cancel:
      - {only_if: given(patience), event: renege, with: {it: it}}
    schedule:
      - {event: finish, after: needed if interruptible else service, with: {it: it}}
      - only_if: given(batch)
        event: load
        if: (not interruptible or fresh) and batch > 1 and size(line) > 0
        with: {leader: it.id, more: batch - 1}
  load:
    only_if: given(batch)
    takes: {leader: number, more: number}
    do:
      - let it = take(line)
      - record(my_wait, now - it._joined, at=it._joined)
      - it._leader = leader
      - add(riding, it)
    cancel:
      - {only_if: given(patience), event: renege, with: {it: it}}
    schedule:
      - {event: load, if: more > 1 and size(line) > 0, with: {leader: leader, more: more - 1}}
  finish:
    takes: {it: entity}
    priority: 1
    do:
      - busy -= 1
      - {for_each: pool, use: [each.busy -= value]}
      - {if: interruptible, then: ["remove(in_service, it)"]}
      - only_if: given(batch)
        repeat: size(riding)
        do:
          - let rider = take(riding)
          - {if: rider._leader == it.id, then: ["add(leaving, rider)"], else: ["add(riding, rider)"]}
      - &leave
        use:
          - {if: interruptible, then: ["record(stay[it.class] if has_classes else stay, now - it._joined, at=it._joined)"]}
          - {if: can_be_blocked, then: [it._holder = self.server, it._held_at = now]}
    schedule: [{event: to, with: {it: it}}]
  unload:
    only_if: given(batch)
    when: size(leaving) > 0
    priority: 1
    do: [let it = take(leaving), *leave]
    schedule: [{event: to, with: {it: it}}]

  # An interruption waits for the services that end at this same instant.
  notice:
    only_if: given(preempt) or given(shift_end)
    when: not reviewing and (off_duty or outranked)
    priority: -1
    do: [reviewing = true]
    schedule: [{event: review, after: 0, priority: -1}]
  review:
    only_if: given(preempt) or given(shift_end)
    do: [reviewing = false]
    schedule:
      - {event: interrupt, if: off_duty, with: {restarts: shift_end == restart}}
      - {event: interrupt, if: not off_duty and outranked, with: {restarts: preempt == restart}}
  interrupt:
    only_if: interruptible
    takes: {restarts: number}
    do:
      - let it = take(in_service)
      - busy -= 1
      - {for_each: pool, use: [each.busy -= value]}
      - it._left = it._work if restarts else max(0, it._left - now)
      - add(paused, it)
    cancel: [{event: finish, with: {it: it}}]

  install:
    only_if: breaks
    takes: {more: number}
    schedule:
      - {event: break, after: uptime}
      - {event: install, if: more > 1, with: {more: more - 1}}
  break:
    only_if: breaks
    background: {only_if: closes, use: true}
    do:
      - let was_busy = random() * (machines - down) < busy
      - down += 1
    schedule:
      - {event: interrupt, if: was_busy, with: {restarts: after_repair == restart}}
      - {event: mend, after: repair}
  mend:
    only_if: breaks
    do: [down -= 1]
    schedule: [{event: break, after: uptime}]

  # Suspect every station whose servers are all blocked, and clear each that waits for one that can move.
  suspect:
    only_if: blocks and in_loop
    do:
      - let k = 0
      - repeat: size(holders)
        do: [k += 1, "stuck[k] = blocked[k] >= blocked_limit[k]"]
  clear:
    only_if: blocks and can_deadlock
    per: holders
    when: stuck[holders] and holding[holders] > 0 and not stuck[self.server]
    do: ["stuck[holders] = false"]
  deadlock:
    only_if: blocks and in_loop
    when: stuck[self.server] and size(door) > 0
    priority: -9
    do:
      - require: not stuck[self.server]
        otherwise: "deadlock: `{self}` is full, and all its servers wait for room at stations that can never move either"
      - stuck[self.server] = false

measures:
  mean_wait: {value: mean(wait), headline: true, description: "Mean wait at {self}, of those who began service"}
  mean_wait_of: {only_if: has_classes, per: classes, value: "mean(wait[classes])", description: "Mean wait at {self}"}
  median_wait: {only_if: not in_cycles, value: "quantile(wait, 0.5)", description: "Median wait at {self}"}
  p90_wait: {only_if: not in_cycles, value: "quantile(wait, 0.9)", description: "90th percentile of the wait at {self}"}
  mean_stay: {only_if: interruptible, value: mean(stay), description: "Mean time at {self}, interruptions included"}
  mean_stay_of: {only_if: interruptible and has_classes, per: classes, value: "mean(stay[classes])", description: "Mean time at {self}"}
  median_stay: {only_if: interruptible and not in_cycles, value: "quantile(stay, 0.5)", description: "Median time at {self}"}
  p90_stay: {only_if: interruptible and not in_cycles, value: "quantile(stay, 0.9)", description: "90th percentile of the time at {self}"}
  mean_waiting: {value: time_average(in_line), description: "Mean number waiting at {self}"}
  mean_busy: {only_if: unlimited, value: time_average(busy), description: "Mean number in service at {self}"}
  utilisation:
    only_if: not unlimited
    value: time_average(busy) / on_duty
    description: Share of their time on duty in which the servers of {self} are busy
  overtime:
    only_if: varies(servers) and not given(shift_end) and not one_long_run
    value: time_average(max(0, busy - (servers.rostered if is_calendar(servers) else servers))) * elapsed
    unit: "{times}"
    description: Time worked at {self} after the end of a shift
  throughput:
    value: (count(finish) + (count(unload) if given(batch) else 0)) / elapsed
    unit: per {time}
    description: The rate at which {self} completes work
  mean_batch: {only_if: given(batch), value: 1 + count(unload) / count(finish), description: "Mean size of a batch at {self}"}
  share_lost: {only_if: loses, value: count(lose) / came, headline: true, description: "Share who find no room at {self}"}
  share_balked: {only_if: given(balk_if), value: count(balk) / came, headline: true, description: "Share who will not join {self}"}
  share_reneged: {only_if: given(patience), value: count(_gave_up) / came, headline: true, description: "Share who give up waiting at {self}"}
  share_blocked:
    only_if: can_be_blocked and not unlimited
    value: time_average(held) / on_duty
    description: Share of their time on duty in which the servers of {self} wait for room ahead
  availability: {only_if: breaks, value: 1 - time_average(down) / machines, description: "Share of time in which a server of {self} is not broken"}
