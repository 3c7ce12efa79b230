# A procedure takes its room, its doctor and three staff one after another, and holds each while it waits for the next.
title: Clot retrieval for stroke, sharing two angiography rooms
description: After Huang and others (2019), Frontiers in Neurology 10:653. The expected value is the STARS reproduction's.
time_unit: minutes
assumptions:
  - Urgent body cases take the doctor before the staff, like the rest. The source's other order can deadlock until morning.
parameters: {exclusive: 0}     # With 1, planned body cases may use only the single-plane room.
entities:
  patient: {rank: 3 if class == stroke else 1 if class == urgent else 0}

blocks:
  emergencies: {type: arrivals, gap: poisson(5), classes: {stroke: 750 / 107700, other: 106950 / 107700}, to: triage}
  triage: {type: station, servers: 10, service: "abs(normal(20, 10))", to: {by_class: {stroke: doctor, other: {scan: 0.1, exit: 0.9}}}}
  doctor: {type: station, service: "abs(normal(30, 10))", to: scan}
  scan: {type: station, servers: 2, priority: rank, service: {stroke: "abs(normal(20, 10))", other: 20}, to: {by_class: {stroke: {in_biplane: 58 / 750, exit: otherwise}, other: exit}}}
  neuro_list: {type: arrivals, gap: poisson(5054), classes: neuro, to: doors}
  body_list: {type: arrivals, gap: poisson(138), classes: body, to: doors}
  urgent_cases: {type: arrivals, gap: poisson(1123), classes: urgent, to: prepare}
  doors: {type: gate, open_when: {08:00-17:00: true}, to: prepare}
  prepare: {type: station, pool: staff, priority: rank, service: "abs(normal(20, 10))", to: {by_class: {neuro: in_biplane, others: which_room}}}
  which_room: {type: route, when: {in_single: class == body and exclusive}, to: {shortest: [in_single, in_biplane], ties: first}}
  in_single: {type: seize, pool: single_plane, priority: rank, to: get_doctor}
  in_biplane: {type: seize, pool: biplane, priority: rank, to: get_doctor}
  get_doctor: {type: seize, pool: {stroke: neuroradiologist, neuro: neuroradiologist, others: radiologists}, priority: rank, to: get_staff}
  get_staff: {type: seize, pool: {staff: 3}, priority: rank, to: {by_class: {stroke: retrieval, others: procedure}}}
  retrieval: {type: timer, since: in_biplane, description: The wait for a retrieval., expect: {mean_time: 8.12 if exclusive else 13.96}, to: procedure}
  procedure: {type: delay, time: {stroke: "abs(normal(120, 60))", others: "abs(normal(60, 30))"}}
  single_plane: {type: pool, size: 1}
  biplane: {type: pool, size: 1}
  neuroradiologist: {type: pool, size: 1}
  radiologists: {type: pool, size: {08:00: 2, 17:00: 1}}
  staff: {type: pool, size: {08:00: 6, 17:00: 3}}

scenarios:
  shared: {}
  exclusive use: {exclusive: 1}
run: {until: 365 days, replications: 40}
