# What every block that entities pass through has in common: how one ends, and what it holds as it goes on.
shared:
  attributes:
    _joined: 0
    _rank: 0
    _left: 0
    _whole: {only_if: counts_wholes, use: id}

terms:
  can_be_blocked: any_block(when_full == block)
  counts_wholes: asked(total.whole) or asked(total.mean_whole)
  ending: it

snippets:
  drop: [total_dropped += 1, end]
  end: [{for_each: seized, use: each.let_go}, end_part]
  end_part:
    - if: counts_wholes and contains(total_extra_parts, as=_id, where=_id == ending._whole)
      then: ["take(total_extra_parts, as=_id, where=_id == ending._whole)"]
  unblock:                     # From here on it keeps no server waiting.
    - {if: can_be_blocked, then: [it._holder = no_holder]}
