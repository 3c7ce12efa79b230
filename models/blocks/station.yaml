description: Servers, and a line in front of them.
starter: {service: 5}
include: [flow, line, blocking, claim, units, interruption, batches, setups, occupancy, costs]
settings:
  service: {kind: per_entity, required: true, time: true, description: How long a service takes.}
  servers: {kind: calendar, default: never if given(pool) else 1, common: true, description: How many servers there are.}
  cost_per_busy_hour: {kind: number, description: What a busy server costs for an hour.}
  cost_per_idle_hour: {kind: number, description: What one who is on duty and not busy costs for an hour.}

refuse:
  - {if: given(cost_per_idle_hour) and unlimited, at: cost_per_idle_hour, because: "with no `servers`, it is the pool that can be idle"}

stranded:
  - if: varies(servers) and not any_over(pools, each.changes)
    because: nobody was on duty just before closing, and those who are then on duty finish the work

terms:
  serves: true
  unlimited: given(pool) and not given(servers)
  staffed: servers
  is_shifting: varies(servers)
  is_counted: not unlimited and (is_calendar(servers) or not varies(servers))
  held: ceil(at_doors / largest) if can_be_blocked and given(batch) else at_doors
  occupied: busy + held
  has_server: unlimited or occupied < working
  in_hand: busy + (size(riding) + size(leaving) if given(batch) else 0)
  on_hand: >-
    working if not given(pool) else sum_over(pools, each.working) if differs(pool)
    else pool_units if unlimited else min(working, pool_units)
  occupancy: present
  changing: changeover if given(setup) else 0
  counts_busy: has_classes and asked(utilisation_of)

state:
  busy_of: {only_if: counts_busy, per: classes, charted: false}

snippets:
  stop_serving:
    - busy -= 1
    - {if: counts_busy, then: ["busy_of[it.class] -= 1"]}
    - give_back
  leave:
    - {if: interruptible, then: ["record(stay[it.class] if has_classes else stay, now - it._joined, at=it._joined)"]}
    - pay
    - keep_server

events:
  start:
    do:
      - only_if: given(servers)
        require: machines >= 0 and machines == floor(machines)
        otherwise: the number of servers at `{self}` must be a whole number, and not negative
      - only_if: can_deadlock and is_counted
        if: not given(patience) or given(room) and room == 0
        then: ["blocked_limit[self.server] = max(0, machines - 1) * largest + 1"]
  begin:
    do:
      - {only_if: interruptible, use: [let fresh = not resumes]}
      - if: not interruptible or fresh
        then: [take_next]
        else: ["let it = take(paused, where=paused_fit)"]
      - claim
      - busy += 1
      - {if: counts_busy, then: ["busy_of[it.class] += 1"]}
      - set_up
      - only_if: interruptible
        use:
          - if: fresh
            then:
              - let work = service
              - {require: work >= 0, otherwise: "the `service` at `{self}` came out negative"}
              - it._work = work
              - it._left = work
          - let needed = it._left + changing
          - it._left = now + needed
          - add(in_service, it)
    schedule:
      - {event: finish, after: needed if interruptible else service + changing, with: {it: it}}
      - fill_batch
  finish:
    takes: {it: entity}
    priority: 1
    do:
      - stop_serving
      - {if: interruptible, then: ["remove(in_service, it)"]}
      - {if: may_never_end, then: [restarted = 0]}
      - empty_batch
      - leave
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_busy: {only_if: unlimited, value: time_average(busy), description: "Mean number in service at {self}"}
  utilisation:
    only_if: not unlimited
    value: time_average(busy) / on_duty
    description: Share of their time on duty in which the servers of {self} are busy
  utilisation_of:
    only_if: counts_busy and not unlimited
    per: classes
    value: time_average(busy_of[classes]) / on_duty
    description: Share of their time on duty in which the servers of {self} are busy
  overtime:
    only_if: varies(servers) and not given(shift_end) and not one_long_run
    value: time_average(extra) * elapsed
    unit: "{times}"
    description: Time worked at {self} after the end of a shift
  throughput:
    value: (count(finish) + (count(unload) if given(batch) else 0)) / elapsed
    unit: per {time}
    description: The rate at which {self} completes work
  share_blocked:
    only_if: can_be_blocked and not unlimited
    value: time_average(held) / on_duty
    description: Share of their time on duty in which the servers of {self} wait for room ahead
