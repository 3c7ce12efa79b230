description: Sends each entity one of several ways.
settings:
  chance: {kind: exits, common: true, description: Each way with its probability.}
  when: {kind: exits, description: "Each way with its condition. The first that holds is taken; the last can be `otherwise`."}
  shortest: {kind: exits, description: Stations. The one with the fewest present is taken.}
  least_loaded: {kind: exits, description: Stations. The one with the fewest present for each server on duty is taken.}
  ties: {options: [random, first], description: Which of several that are equally short or loaded is taken.}
  by_class: {kind: exits_by_class, description: Each class with its way.}
  steps: {kind: exits_by_class, description: Each class with the blocks that it visits in turn. Each of them leads back here.}
  to: {kind: exit, description: "Where they go after the last step, or if no condition holds."}
entrance: choose

refuse:
  - {if: "any_over(by_class, position > 1)", at: by_class, because: "a class has one way. For several in turn, use `steps`"}
  - {if: rules == 0, because: "say how to choose, with `chance`, `when`, `shortest`, `least_loaded`, `by_class` or `steps`"}
  - {if: rules > 1, because: "give only one of `chance`, `when`, `shortest`, `least_loaded`, `by_class` and `steps`"}
  - {if: given(ties) and not compares, at: ties, because: "`ties` is only for `shortest` and `least_loaded`"}
  - {if: "any_over(least_loaded, not has(each.on_hand))", at: least_loaded, because: "`least_loaded` compares blocks that have a line"}
  - {if: "any_over(shortest, not has(each.present))", at: shortest, because: "`shortest` compares blocks in which entities stay"}
  - {if: "sum_over(chance, is_otherwise) > 1", at: chance, because: "give each way its chance. Only one can be `otherwise`"}
  - {if: given(to) and not (given(when) or given(steps)), at: to, because: "`to` is only for `when` and `steps`"}

terms:
  rules: given(chance) + given(when) + given(shortest) + given(least_loaded) + given(by_class) + given(steps)
  compares: given(shortest) or given(least_loaded)
  crowd: each.crowd if has(each.crowd) else each.present
  all_closed: all_over(least_loaded, each.on_hand <= 0)
  burden: crowd if given(shortest) or all_closed else crowd / each.on_hand if each.on_hand > 0 else never
  share: max(0, 1 - sum_over(chance, 0 if is_otherwise else value)) if is_otherwise else value
  is_due: of_its_class and it.step == position
  may_fall_through: not any_over(when, is_otherwise)

shared:
  attributes:
    step_time: {only_if: "any_over(steps, not is_otherwise)", use: 0}

attributes:
  step: 0

snippets:
  compare:
    - {if: burden < least, then: [least = burden, tied = 0]}
    - if: burden == least
      then: [tied += 1, way = position if (tied == 1 if given(ties) else random() * tied < 1) else way]

events:
  choose:
    takes: {it: entity}
    do:
      - only_if: given(chance)
        use: ["let way = discrete(list_over(chance, position), list_over(chance, share))"]
      - only_if: given(when)
        use:
          - let way = 0
          - {for_each: when, if: way == 0 and value, then: [way = position]}
      - only_if: compares
        use:
          - let way = 0
          - let least = never
          - let tied = 0
          - {for_each: shortest, use: compare}
          - {for_each: least_loaded, use: compare}
      - only_if: given(steps)
        use:
          - it.step += 1
          - let done = not any_over(steps, is_due)
          - {for_each: steps, only_if: not is_otherwise, if: is_due, then: [it.step_time = value]}
          - {if: done, then: [it.step = 0]}
    schedule:
      - {for_each: chance, event: each, if: way == position, with: {it: it}}
      - {for_each: when, event: each, if: way == position, with: {it: it}}
      - {for_each: shortest, event: each, if: way == position, with: {it: it}}
      - {for_each: least_loaded, event: each, if: way == position, with: {it: it}}
      - {for_each: by_class, event: each, if: of_its_class, with: {it: it}}
      - {for_each: steps, event: each, if: is_due, with: {it: it}}
      - {only_if: given(steps), event: to, if: done, with: {it: it}}
      - {only_if: given(when) and may_fall_through, event: to, if: way == 0, with: {it: it}}
