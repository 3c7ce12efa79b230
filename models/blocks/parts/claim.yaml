# A line's claim on the units of pools. `pool` lists the ways of meeting it, each with its `needs`.
settings:
  pool: {kind: pools, common: true, description: The shared staff or machines that each needs.}
  prefer: {options: [first, random], description: "Which of `any_of` is taken when several are free."}

refuse:
  - {if: given(prefer) and not has_ways, at: prefer, because: "`prefer` needs a `pool` with `any_of`"}

stranded:
  - if: any_over(pools, each.changes)
    because: nobody was on duty just before closing, and those who are then on duty finish the work

terms:
  keeps: false                 # Whether the entity takes the units with it.
  gives_way: false
  has_ways: any_over(pool, position > 1)
  is_picky: differs(pool) or any_over(pools, each.reserves)
  can_displace: any_over(pools, each.preempts)
  tracked: has_ways or differs(pool) or can_displace
  # Of the pool in hand.
  is_named: any_over(pool, of_its_class and any_over(needs, each == outer))
  most_needed: max(list_over(pool, of_its_class * sum_over(needs, value if each == outer else 0)))
  units: it.each.using if tracked else value
  is_called: given(pool)
  ranked: given(priority) or can_displace or any_over(pools, each.reserves)
  rank_now: max(priority, it._rank) if can_displace or gives_way else priority
  scans: is_picky
  chooses: has_order or given(pool)
  way_free: of_its_class and all_over(needs, each.has_units)
  fits: not given(pool) or any_over(pool, way_free)
  may_fit: not given(pool) or any_over(pool, all_over(needs, false)) or any_over(pools, each.busy < each.working)
  way_attainable: of_its_class and all_over(needs, each.could_free)
  attainable: not given(pool) or any_over(pool, way_attainable)
  displaces: not fits and attainable
  line_displaces: >-
    size(line) > 0
    and any_over(pools, each.preempts and size(each.yielding) > 0 and (given(rerank) or first(line)._rank > first(each.yielding)._rank))
    and contains(line, where=ripe and displaces)
  wants_units: line_displaces
  displacer: first(line, where=ripe and displaces)
  hopeless: not any_over(pool, of_its_class and all_over(needs, each.can_thaw))
  is_frozen: it.caller.held > 0 and hopeless
  frozen_units: >-
    (0 if given(patience) else sum(line, of=it.caller.held, where=is_frozen))
    + (sum(door, of=it.caller.held, where=is_frozen) if blocks and (not given(patience) or room == 0) else 0)
  pool_units: sum_over(pools, each.working / value) if has_ways else min(list_over(pools, each.working / value))
  on_hand: sum_over(pools, each.working) if differs(pool) else pool_units

shared:
  sets:
    _lines: [{only_if: given(pool), use: self._line}]
  attributes:
    _line: 0

snippets:
  joined:
    - ask
    - raise_suspicion
  reach_door: [{only_if: blocks, use: raise_suspicion}]
  raise_suspicion:
    - {if: "is_tangled and any_over(tangled, it.each.held > 0)", then: [total_suspects = true]}
  ask: [{for_each: pools, use: each.note_claim}]
  stop_asking: [{for_each: pools, use: each.forget_claim}]
  claim:                       # Before its server counts as busy.
    - only_if: has_ways
      use:
        - let way = 0
        - only_if: prefer == first
          use: {for_each: pool, if: way == 0 and way_free, then: [way = position]}
        - only_if: prefer == random          # Each free unit is as likely as any other.
          use:
            - let seen = 0
            - for_each: pool
              if: way_free
              then:
                - let idle = max(1, sum_over(needs, each.working - each.busy))
                - seen += idle
                - way = position if random() * seen < idle else way
    - stop_asking                            # Only now, as units may be kept for it.
    - for_each: pool
      if: not has_ways or way == position
      then: [{for_each: needs, use: each.lend}]
  check_deadlock:
    - require: frozen_units == 0
      otherwise: >-
        deadlock: those who wait at `{self}` for {pools} hold `{caller}`, and what they wait for is held by those who
        wait too. Take things all at once, or everywhere in the same order; and give no station a `pool` that is held already
  give_back:
    - {for_each: pools, if: not tracked or units > 0, then: [each.take_back]}

events:
  start:
    do:
      - for_each: pool
        use:
          for_each: needs
          only_if: not differs(value) and not has_ways
          require: value > 0 and value <= each.most
          otherwise: "`{self}` needs more of a pool than the pool ever has"
  displace:                    # One interruption at a time, until the claim can be met.
    only_if: can_displace
    when: has_server and wants_units
    late: true
    priority: -5.5
    do:
      - let it = displacer
      - let short = 0
      - for_each: pool
        if: short == 0 and way_attainable
        then: [{for_each: needs, if: short == 0 and not each.has_units, then: [short = each._pool]}]
    schedule:
      - {for_each: pools, only_if: each.preempts, event: each.evict, if: short == each._pool}
