# Groups arrive by a timetable, and are served in batches: a bus leaves with whoever is there, up to its seats.
title: An airport shuttle
description: Are two small buses better than one large one?
time_unit: minutes

parameters:
  buses: {value: 1, min: 1, max: 5}
  seats: {value: 40, min: 5, max: 60}

blocks:
  flights:
    type: arrivals
    at: [07:00, 07:40, 08:05, 09:30, 10:15, 10:25, 12:00]
    group: discrete_uniform(20, 50)        # Passengers who want the bus.
    to: baggage
  baggage: {type: delay, time: "gamma(shape=6, scale=3 min)", to: stop}
  stop:
    type: station
    servers: buses
    batch: seats
    service: uniform(20 min, 26 min)       # To town and back.
    balk_if: stop_waiting >= 30            # They take a taxi.

scenarios:
  one_large: {}
  two_small: {buses: 2, seats: 20}

run: {start: 07:00, replications: 400}
