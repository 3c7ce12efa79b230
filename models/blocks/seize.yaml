description: Waits for units of a pool, and keeps them as it goes on.
include: [flow, line, blocking, claim, costs]
settings:
  pool: {required: true, description: What each takes with it.}

terms:
  keeps: true
  crowd: present + sum_over(pools, each.busy)

events:
  begin:
    do: [take_next, claim, pay]
    schedule: [{event: to, with: {it: it}}]

measures:
  mean_wait: {description: "Mean wait at {self}, of those who got what they waited for"}
