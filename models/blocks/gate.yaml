description: Holds entities until a condition is true.
starter: {open_when: 1 > 0}
include: [flow, line, blocking, costs]
settings:
  open_when: {kind: condition, required: true, description: When they may pass.}

stranded:
  - {if: true, because: "`open_when` did not come true"}

terms:
  fits: open_when
  scans: differs(open_when)

events:
  begin:
    do: [take_next, pay]
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_wait: {description: "Mean wait at {self}, of those who passed"}
