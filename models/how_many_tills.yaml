title: How many tills?
description: The cheapest mix of staffed tills and self-service kiosks at which nine in ten wait under three minutes.
time_unit: minutes
parameters:
  tills: 6
  kiosks: 4
  basket_limit: {value: 10, description: The most items that a kiosk takes.}
entities:
  shopper: {items: "1 + round(gamma(shape=1.5, scale=12))"}
blocks:
  door: {type: arrivals, per_hour: {09:00: 70, 12:00: 130, 14:00: 90, 16:00: 140, 18:00: 0}, to: pick}
  pick: {type: route, when: {kiosk: items <= basket_limit, till: otherwise}}
  till: {type: station, servers: tills, service: "lognormal(mean=1, sd=0.4) + items * 4 s", answer_within: 3 min}
  kiosk: {type: station, servers: kiosks, service: "lognormal(mean=1, sd=0.6) + items * 10 s", answer_within: 3 min}
measures:
  daily_cost: {value: 150 * tills + 55 * kiosks, description: What the tills and kiosks cost in a day}
run: {start: 09:00, closing: 18:00}
optimise:
  minimise: daily_cost
  choose:
    tills: {from: 1, to: 10, whole: true}
    kiosks: {from: 1, to: 8, whole: true}
    basket_limit: [5, 10, 15, 20]
  subject_to: [till_service_level >= 0.9, kiosk_service_level >= 0.9]
