# A closed loop: the same machines run, fail, wait for a mechanic and run again.
# With these numbers, the birth-and-death equations give a mean of 8.9614 running.
title: Machines and mechanics
description: How many of ten machines run, on average, with two mechanics?
time_unit: hours

parameters:
  machines: {value: 10, min: 1, max: 30}
  mechanics: {value: 2, min: 1, max: 6}

blocks:
  fleet: {type: arrivals, at_start: machines, to: running}
  running: {type: delay, time: exponential(mean=40), to: workshop}
  workshop: {type: station, servers: mechanics, service: exponential(mean=4), to: running}

measures:
  availability: {value: running_mean_present / machines, description: Share of the machines that run}

run: {until: 20000, warmup: 200}
