description: Makes one entity of several.
starter: {size: 2}
include: [flow]
settings:
  parts_of: {kind: blocks, of: split, common: true, description: The split whose parts wait here for each other.}
  size: {kind: amounts, common: true, description: "How many make one: of any origin, or of each class."}
  to: {kind: exit, description: Where the whole goes.}
entrance: enter

refuse:
  - {if: given(parts_of) and given(size) or not (given(parts_of) or given(size)), because: give one of `parts_of` and `size`}

stranded:
  - {if: true, because: the other parts never came}

queues:
  line: {of: entity}

state:
  here: {only_if: by_class, per: classes, charted: false}

tallies: [wait]

inputs:
  present: size(line)

terms:
  by_class: is_table(size)
  ending: part
  is_kin: _other.parts_of.family == it.parts_of.family if given(parts_of) else omitted
  gathered: size(line, as=_other, where=is_kin) if given(parts_of) else size(line)

snippets:
  absorb:
    - record(wait, now - part._joined, at=part._joined)
    - it.arrived = min(it.arrived, part.arrived)
    - {if: part != it, then: [total_left += 1, {for_each: seized, use: each.pass_on}, end_part]}

events:
  start:
    do:
      - for_each: size
        only_if: by_class
        require: value >= 1 and value == floor(value)
        otherwise: "`{self}` takes a whole number of each class, from 1"
  enter:
    takes: {it: entity}
    do:
      - it._joined = now
      - add(line, it)
      - only_if: not by_class
        use:
          - let complete = gathered >= (it.parts_of.parts if given(parts_of) else size)
          - if: complete
            then:
              - repeat: gathered
                do: ["let part = take(line, as=_other, where=is_kin) if given(parts_of) else take(line)", absorb]
      - only_if: by_class
        use:
          - here[it.class] += 1
          - let complete = all_over(size, here[each] >= value)
          - if: complete
            then:
              - for_each: size
                use:
                  - {if: position == 1, then: ["it = first(line, where=it.class == each)"]}     # The whole is of this class.
                  - here[each] -= value
                  - {repeat: value, do: ["let part = take(line, where=it.class == each)", absorb]}
              - unblock
    schedule: [{event: to, if: complete, with: {it: it}}]

measures:
  mean_wait: {value: mean(wait), description: "Mean wait of a part at {self}"}
  median_wait: {only_if: not in_cycles, value: "quantile(wait, 0.5)", description: "Median wait of a part at {self}"}
  p90_wait: {only_if: not in_cycles, value: "quantile(wait, 0.9)", description: "90th percentile of the wait of a part at {self}"}
  mean_waiting: {value: time_average(size(line)), description: "Mean number of parts waiting at {self}"}
  mean_waiting_of: {only_if: by_class, per: classes, value: "time_average(here[classes])", description: "Mean number of parts waiting at {self}"}
