description: Staff or machines that several stations share.
settings:
  size: {kind: calendar, required: true, description: How many there are.}

refuse:
  - {if: "not any_over(users, true)", because: "nothing uses the pool. Give a station `pool: {self}`"}

terms:
  changes: varies(size)
  most: size.most if is_calendar(size) else never if varies(size) else size

state:
  busy: 0

events:
  assign:                      # To the highest priority, and then to the longest wait.
    when: any_over(users, each.ready)
    do:
      - let chosen = 0
      - let rank = 0
      - let joined = 0
      - for_each: users
        if: >-
          each.ready
          and (chosen == 0 or each.next_rank > rank or each.next_rank == rank and each.next_joined < joined)
        then: [chosen = position, rank = each.next_rank, joined = each.next_joined]
    schedule:
      - {for_each: users, event: each.begin, if: chosen == position}

measures:
  utilisation:
    value: time_average(busy) / time_average(max(size, busy) if varies(size) else size)
    headline: true
    description: Share of their time on duty in which {self} are busy
  overtime:
    only_if: varies(size) and not one_long_run
    value: time_average(max(0, busy - (size.rostered if is_calendar(size) else size))) * elapsed
    unit: "{times}"
    description: Time worked by {self} after the end of a shift
