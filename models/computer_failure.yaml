# Two failures race, and the first stops the computer. Theory says that the time to failure is exponential with
# rate 1 + 2, and that the CPU is the cause two times in three.
title: A computer that fails with its I/O or its CPU
time_unit: years

inputs:
  io_life: exponential(rate=1)
  cpu_life: exponential(rate=2)

state:
  failed: false

events:
  start:
    schedule:
      - {event: io_fails, after: io_life}
      - {event: cpu_fails, after: cpu_life}
  io_fails:
    do: [failed = true]
  cpu_fails:
    do: [failed = true]

measures:
  time_to_failure:
    value: now
    expect: 1 / 3
    distribution: exponential(rate=3)    # The replications are tested against this.
  cpu_to_blame: {value: count(cpu_fails), expect: 2 / 3}

run:
  stop_when: failed
  replications: 10000
