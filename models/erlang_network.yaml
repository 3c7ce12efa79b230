# Three stations in a row, with Erlang service. No formula gives the whole, but the first station is an
# M/G/1 queue, so the Pollaczek-Khinchine formula gives its L. Any server is idle for 1 - load of the time.
title: Three stations with Erlang service
time_unit: minutes

sets:
  node: [cut, drill, polish]
  number_inside: [one, two, three, four, five]

parameters:
  lambda: 0.5
  stages: [2, 3, 4]
  mean_service: [1.4, 1.2, 1.5]
  load: lambda * mean_service[cut]

inputs:
  gap: exponential(rate=lambda)

entities:
  job:
    arrived: now

state:
  busy: {initial: 0, per: node}
  inside: 0

queues:
  line: {of: job, per: node}

tallies: [stay]

events:
  start:
    schedule:
      - {event: arrive, after: gap}
  arrive:
    do:
      - inside += 1
      - add(line[cut], new(job))
    schedule:
      - {event: arrive, after: gap}
  begin:
    per: node
    when: size(line[node]) > 0 and not busy[node]
    do:
      - let j = take(line[node])
      - busy[node] = 1
    schedule:
      - event: finish
        after: erlang(k=stages[node], mean=mean_service[node])
        with: {j: j, at: node}
  finish:
    takes: {j: job, at: number}
    do:
      - busy[at] = 0
      - if: at < polish
        then:
          - add(line[at + 1], j)
        else:
          - inside -= 1
          - record(stay, now - j.arrived)

measures:
  L: {value: time_average(inside), description: Jobs in the network}
  W: {value: mean(stay), description: Time in the network}     # Little's law: L = lambda * W.
  L_cut:
    value: time_average(size(line[cut]) + busy[cut])
    expect: load + load^2 * (1 + 1 / stages[cut]) / (2 * (1 - load))
  idle:
    per: node
    value: time_average(not busy[node])
    expect: 1 - lambda * mean_service[node]
  holds_none: time_average(inside == 0)
  holds:                     # The probability of each number of jobs inside.
    per: number_inside
    value: time_average(inside == number_inside)

run:
  until: 20000
  warmup: auto
