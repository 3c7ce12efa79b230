# A customer who cannot have all that he wants is lost. The warehouse ships a shop's order only when it is complete.
title: A warehouse that supplies four shops
description: After Rossetti, Simulation Modeling using the KSL, exercise 11.9. The expected values are from 2,000 runs in SimPy.
time_unit: days
inputs:
  wanted: geometric(0.9)

blocks:
  customers: {type: arrivals, per_day: 1, to: {shop_1: 0.2, shop_2: 0.1, shop_3: 0.3, shop_4: 0.4}}
  shop_1: &shop
    type: stock
    quantity: wanted
    when_short: lose_all
    from: warehouse
    lead_time: 1 day
    reorder_at: 1
    up_to: 3
    expect: {mean_on_hand: 2.244, share_served: 0.9544}
  shop_2: {<<: *shop, up_to: 5, expect: {mean_on_hand: 3.369, share_served: 0.9848}}
  shop_3: {<<: *shop, reorder_at: 2, up_to: 6, expect: {mean_on_hand: 4.032, share_served: 0.9820}}
  shop_4: {<<: *shop, up_to: 4, expect: {mean_on_hand: 2.495, share_served: 0.9224}}
  warehouse:
    type: stock
    reorder_at: 4
    up_to: 16
    lead_time: 5 days
    expect: {mean_on_hand: 6.147, mean_backlog: 0.3164, fill_rate: 0.8438, share_served: 0.7926}

run: {warmup: 360, until: 3960, replications: 100}
