title: Twenty stations, with repeats and skips

parameters:
  stations: 20

sets:
  station: stations

state:
  busy: {initial: 0, per: station}

queues:
  line: {of: number, per: station}

tallies: [stay]

events:
  start:
    schedule: [{event: arrive, after: exponential(rate=0.7)}]
  arrive:
    do: ["add(line[1], now)"]
    schedule: [{event: arrive, after: exponential(rate=0.7)}]
  begin:
    per: station
    when: size(line[station]) > 0 and not busy[station]
    do: ["busy[station] = 1"]
    schedule:
      - {event: finish, after: exponential(mean=1), with: {at: station, arrived: "take(line[station])"}}
  finish:
    takes: {at: number, arrived: number}
    do:
      - busy[at] = 0
      - let following = at + discrete([0, 1, 2], [0.1, 0.8, 0.1])
      - if: following <= stations
        then: ["add(line[following], arrived)"]
        else: ["record(stay, now - arrived)"]

measures:
  answer: mean(stay)

run: {until: 10000}
