# Rates and staffing that follow the week. Callers hang up, and a call in hand is finished after the end of a shift.
title: A call centre with shifts
description: Does one more agent on weekday mornings get 80% of calls answered within 20 seconds?
time_unit: minutes
assumptions:
  - Callers who hang up, or get the busy tone, do not ring again.
  - Every agent can take every call.

parameters:
  morning_agents: {value: 11, min: 6, max: 20}

calendars:
  calls:                     # In an hour.
    Mon-Fri: {08:00: 60, 09:00: 130, 12:00: 90, 14:00: 105, 17:00: 45, 20:00: 0}
    Sat: {09:00: 50, 13:00: 0}
  agents:                    # The last ones stay half an hour to clear the line.
    Mon-Fri: {08:00: 6, 09:00: morning_agents, 12:00: 9, 17:00: 5, 20:30: 0}
    Sat: {09:00: 5, 13:30: 0}

blocks:
  phone: {type: arrivals, per_hour: calls, to: desk}
  desk:
    type: station
    servers: agents
    service: lognormal(mean=4.5 min, sd=3 min)
    room: 6                  # Lines on hold. The next caller gets the busy tone.
    patience: exponential(mean=3 min)

measures:
  answered_in_time:
    value: (1 - share_above(desk_wait, 20 s)) * count(desk_wait) / phone_count
    description: Share of all calls answered within 20 seconds

scenarios:
  today: {}
  one_more: {morning_agents: 12}

targets: answered_in_time >= 0.8
run: {until: 1 week, period: 2 h, replications: 50}
