# One who waits at a full line's door keeps the server that it has just left.
refuse:
  - {if: blocks and given(balk_if), at: balk_if, because: "`balk_if` cannot be used with `when_full: block`"}

terms:
  can_deadlock: any_block(when_full == block and in_loop)
  at_doors: blocked[self.server] if can_be_blocked else 0

shared:
  sets:
    holders: {only_if: can_be_blocked, use: [no_holder, self.server]}
  state:
    blocked: {only_if: can_be_blocked, per: holders, charted: false}     # Servers' entities that wait at another's door.
    blocked_limit: {only_if: can_deadlock, per: holders, initial: never, charted: false}
    stuck: {only_if: can_deadlock, per: holders, charted: false}
  attributes:
    _holder: {only_if: can_be_blocked, use: no_holder}
    _held_at: 0

state:
  holding: {per: holders, charted: false}

snippets:
  keep_server:
    - {if: can_be_blocked, then: [it._holder = self.server, it._held_at = now]}
  reach_door:
    - only_if: blocks
      use:
        - {if: it._held_at != now, then: [it._holder = no_holder]}
        - blocked[it._holder] += 1
        - {if: can_deadlock, then: ["holding[it._holder] += 1"]}
  pass_door:
    - only_if: blocks
      use:
        - blocked[it._holder] -= 1
        - {if: can_deadlock, then: ["holding[it._holder] -= 1"]}
    - unblock
  watch_door:
    - {only_if: blocks and in_loop, event: suspect, if: size(door) > 0, after: 0, priority: -9}

events:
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
