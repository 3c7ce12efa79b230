# Shows sets. One event, one queue and one variable, each `per` node, stand for all three stations.
# The expected values are Jackson's: each station behaves as a queue on its own.
title: Three stations with random routing

sets:
  node: [front, left, right]

parameters:
  lambda: 1
  servers: [2, 1, 1]         # One value for each node, in order.
  mean_service: [1.2, 1.5, 1]
  known_L: [1.875, 1.5, 1.5]

inputs:
  gap: exponential(rate=lambda)
  route: discrete(values=[left, right], probabilities=[0.4, 0.6])

entities:
  job:
    arrived: now

state:
  busy: {initial: 0, per: node}

queues:
  line: {of: job, per: node}

tallies: [stay]

events:
  start:
    schedule: [arrive]
  arrive:
    do:
      - add(line[front], new(job))
    schedule:
      - {event: arrive, after: gap}
  begin:
    per: node                # Inside this event, `node` is the station in question.
    when: size(line[node]) > 0 and busy[node] < servers[node]
    do:
      - let j = take(line[node])
      - busy[node] += 1
    schedule:
      - event: finish
        after: exponential(mean=mean_service[node])
        with: {j: j, at: node}
  finish:
    takes: {j: job, at: number}
    do:
      - busy[at] -= 1
      - if: at == front
        then:
          - add(line[route], j)
        else:
          - record(stay, now - j.arrived)

measures:
  W: {value: mean(stay), expect: 4.875, description: Time in the network}
  L:
    per: node
    value: time_average(size(line[node]) + busy[node])
    expect: known_L[node]
  left_holds_two:            # The time average of a condition is the share of time for which it holds.
    value: time_average(size(line[left]) + busy[left] == 2)
    expect: 0.144

run:
  until: 5200
  warmup: 200
  replications: 20
