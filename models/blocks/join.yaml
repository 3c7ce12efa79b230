description: Makes one entity of several.
settings:
  parts_of: {kind: blocks, of: split, description: The split whose parts wait here for each other.}
  size: {description: "How many, of any origin, make one."}
  to: {kind: exit, description: Where the whole goes.}
entrance: enter

refuse:
  - {if: given(parts_of) and given(size) or not (given(parts_of) or given(size)), because: give one of `parts_of` and `size`}

stranded:
  - {if: true, because: the other parts never came}

shared:
  attributes:
    _joined: 0

queues:
  line: {of: entity}

tallies: [wait]

inputs:
  present: size(line)

terms:
  needed: it.parts_of.parts if given(parts_of) else size
  belongs: given(size) or part.parts_of.family == it.parts_of.family

events:
  enter:
    takes: {it: entity}
    do:
      - it._joined = now
      - add(line, it)
      - let here = size(line) if given(size) else 0
      - only_if: given(parts_of)
        repeat: size(line)
        do: [let other = take(line), here += other.parts_of.family == it.parts_of.family, "add(line, other)"]
      - let complete = here >= needed
      - if: complete
        then:
          - total_left += here - 1
          - repeat: size(line)
            do:
              - let part = take(line)
              - if: belongs
                then: ["record(wait, now - part._joined, at=part._joined)", "it.arrived = min(it.arrived, part.arrived)"]
                else: ["add(line, part)"]
    schedule: [{event: to, if: complete, with: {it: it}}]

measures:
  mean_wait: {value: mean(wait), description: "Mean wait of a part at {self}"}
  median_wait: {only_if: not in_cycles, value: "quantile(wait, 0.5)", description: "Median wait of a part at {self}"}
  p90_wait: {only_if: not in_cycles, value: "quantile(wait, 0.9)", description: "90th percentile of the wait of a part at {self}"}
  mean_waiting: {value: time_average(size(line)), description: "Mean number of parts waiting at {self}"}
