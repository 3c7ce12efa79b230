# The time to change a server from one class to another.
settings:
  setup: {kind: changeover, description: How long it takes to change over to another class.}

refuse:
  - {if: given(setup) and not has_classes, at: setup, because: "`setup` needs the arrivals to have `classes`"}

terms:
  is_set: _class == it.class
  stands: machines if not unlimited else sum_over(pools, each.most) if has_ways else min(list_over(pools, each.most))

queues:
  set_for: {charted: false}    # The last class of each idle server that has been used.

tallies:
  setups: {charted: false}

snippets:
  set_up:                      # A server that needs none is taken first.
    - only_if: given(setup)
      use:
        - let changeover = 0
        - if: contains(set_for, as=_class, where=is_set)
          then: ["take(set_for, as=_class, where=is_set)"]
          else:
            - if: size(set_for) > 0 and size(set_for) + busy > stands
              then:
                - let before = take(set_for)
                - changeover = setup
                - {require: changeover >= 0, otherwise: "the `setup` at `{self}` came out negative"}
                - record(setups, changeover)
  stop_serving:
    - {if: given(setup), then: ["add(set_for, it.class)"]}

measures:
  share_setting_up:
    only_if: given(setup) and not unlimited
    value: total(setups) / elapsed / on_duty
    description: Share of their time on duty in which the servers of {self} change over
  setup_rate: {only_if: given(setup), value: count(setups) / elapsed, unit: "per {time}", description: "Set-ups at {self}"}
