title: The hold model, in which each event only schedules its successor

parameters:
  pending: 1000

state:
  begun: {initial: 0, charted: false}

events:
  start:
    schedule: [seed]
  seed:
    do: [begun += 1]
    schedule:
      - {event: hold, after: exponential(mean=1)}
      - {event: seed, if: begun < pending}
  hold:
    schedule: [{event: hold, after: exponential(mean=1)}]

measures:
  answer: 1 + count(hold) / pending

run: {until: 10}
