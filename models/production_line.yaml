# A finished part stays on its machine until there is room ahead, so one breakdown soon stops the whole line.
title: A production line with buffers
description: How much output does each place in the buffers buy?
time_unit: minutes

parameters:
  buffer: {value: 2, min: 0, max: 30, description: Places before each of the later machines}

blocks:
  pallets: {type: arrivals, at_start: 80, to: press}      # Enough that the press never runs dry.
  press: {type: station, service: "uniform(50 s, 60 s)", measures: [utilisation, share_blocked], to: weld}
  weld:
    type: station
    service: 58 s
    room: buffer
    when_full: block
    uptime: weibull(shape=1.5, scale=90 min)
    repair: lognormal(mean=6 min, sd=3 min)
    measures: [utilisation, share_blocked, availability]
    to: paint
  paint:
    type: station
    service: triangular(40 s, 50 s, 80 s)
    room: buffer
    when_full: block
    uptime: exponential(mean=2 h)
    repair: exponential(mean=5 min)
    measures: [utilisation, throughput, availability]
    to: press                # The empty pallet goes back.

measures:
  output: {value: paint_throughput * 1 h, unit: per hour}

sweep:
  buffer: [0, 1, 2, 4, 8, 16]

run: {until: 1 week, warmup: 4 h}
