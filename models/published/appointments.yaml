# Referrals are booked into the first free slot that is at least a week away. Demand is a little above capacity.
title: Booking first assessments into a weekly diary
description: >-
  After Rosser and Chalk, the HSMA Little Book of DES, the first chapter on appointments. The expected values are from
  100 runs of their model.
time_unit: days

blocks:
  referrals: {type: arrivals, gap: 1 day, first: 0, group: poisson(3500 / 364), to: clinic}
  clinic:
    type: diary
    slots: {Mon: 12, Tue: 15, Wed: 8, Thu: 10, Fri: 12, Sat: 8}
    notice: 7 days
    expect: {mean_wait: 20.53}

run: {until: 730 days, replications: 200, averages: per_run}
