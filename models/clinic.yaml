title: A walk-in clinic
description: How long do patients wait for a doctor, and how many leave without seeing one?
time_unit: minutes

parameters:
  afternoon_doctors: 3

blocks:
  door:
    type: arrivals
    per_hour: {08:00: 9, 11:00: 6, 14:00: 8, 17:00: 0}
    classes: {urgent: 0.2, routine: 0.8}
    to: triage
  triage:
    type: station
    service: triangular(min=2 min, mode=4 min, max=9 min)
    to: {doctor: 0.9, home: 0.1}            # One in ten needs only the nurse.
  doctor:
    type: station
    servers: {08:00: 2, 13:00: afternoon_doctors, 17:00: 1}
    service: {urgent: "lognormal(mean=25 min, sd=10 min)", routine: "lognormal(mean=15 min, sd=6 min)"}
    priority: {urgent: 2, routine: 1}
    patience: {urgent: never, routine: "uniform(30 min, 90 min)"}
    to: home
  home: {type: exit}

targets: [doctor_mean_wait <= 15 min, doctor_share_reneged <= 0.02]
run: {start: 08:00, until: 20:00, period: 1 h, replications: 500}
