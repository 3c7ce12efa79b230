description: Sends each entity one of several ways.
settings:
  chance: {kind: exits, description: Each way with its probability.}
  when: {kind: exits, description: "Each way with its condition. The first that holds is taken; the last can be `otherwise`."}
  shortest: {kind: exits, description: Stations. The one with the fewest present is taken.}
  by_class: {kind: exits_by_class, description: Each class with its way.}
  steps: {kind: exits_by_class, description: Each class with the blocks that it visits in turn. Each of them leads back here.}
  to: {kind: exit, description: "Where they go after the last step, or if no condition holds."}
entrance: choose

refuse:
  - {if: "any_over(by_class, position > 1)", at: by_class, because: "a class has one way. For several in turn, use `steps`"}
  - if: not (given(chance) or given(when) or given(shortest) or given(by_class) or given(steps))
    because: say how to choose, with `chance`, `when`, `shortest`, `by_class` or `steps`
  - if: >-
      given(chance) and given(when) or given(by_class) and given(steps) or given(shortest) and not picks_shortest
      or (given(chance) or given(when)) and (given(by_class) or given(steps))
    because: give only one of `chance`, `when`, `shortest`, `by_class` and `steps`
  - {if: given(to) and not (given(when) or given(steps)), at: to, because: "`to` is only for `when` and `steps`"}

terms:
  picks_shortest: not (given(chance) or given(when) or given(by_class) or given(steps))
  may_fall_through: not any_over(when, is_otherwise)

attributes:
  step: 0

events:
  choose:
    takes: {it: entity}
    do:
      - only_if: given(chance)
        use: ["let way = discrete(list_over(chance, position), list_over(chance, value))"]
      - only_if: given(when)
        use:
          - let way = 0
          - {for_each: when, if: way == 0 and value, then: [way = position]}
      - only_if: given(shortest)
        use:
          - let way = 0
          - let least = never
          - let ties = 0
          - for_each: shortest
            use:
              - {if: each.present < least, then: [least = each.present, ties = 0]}
              - if: each.present == least
                then: [ties += 1, way = position if random() * ties < 1 else way]
      - only_if: given(steps)
        use:
          - it.step += 1
          - let done = not any_over(steps, of_its_class and it.step == position)
          - {if: done, then: [it.step = 0]}
    schedule:
      - {for_each: chance, event: each, if: way == position, with: {it: it}}
      - {for_each: when, event: each, if: way == position, with: {it: it}}
      - {for_each: shortest, event: each, if: way == position, with: {it: it}}
      - {for_each: by_class, event: each, if: of_its_class, with: {it: it}}
      - {for_each: steps, event: each, if: of_its_class and it.step == position, with: {it: it}}
      - {only_if: given(steps), event: to, if: done, with: {it: it}}
      - {only_if: given(when) and may_fall_through, event: to, if: way == 0, with: {it: it}}
