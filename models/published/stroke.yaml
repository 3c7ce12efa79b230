# With beds for all, the chance of a delay with n beds is the time with just n in use over the time with n or fewer.
title: Beds for acute stroke and rehabilitation
description: After Monks and others (2016), BMC Health Services Research 16:530. The expected values are exact.
time_unit: days

blocks:
  strokes: {type: arrivals, gap: exponential(mean=1.2), classes: {for_rehab: 0.24, supported: 0.13, stroke: 0.63}, to: acute}
  tias: {type: arrivals, gap: exponential(mean=9.3), classes: tia, to: acute}
  neuros: {type: arrivals, gap: exponential(mean=3.6), classes: neuro, to: acute}
  other_cases: {type: arrivals, gap: exponential(mean=3.2), classes: other, to: acute}
  stroke_transfers: {type: arrivals, gap: exponential(mean=21.8), classes: for_rehab, to: rehab}
  neuro_transfers: {type: arrivals, gap: exponential(mean=31.7), classes: neuro, to: rehab}
  other_transfers: {type: arrivals, gap: exponential(mean=28.6), classes: other, to: rehab}
  acute:
    type: delay
    time:
      for_rehab: lognormal(mean=7.4, sd=8.61)
      supported: lognormal(mean=4.6, sd=4.8)
      stroke: lognormal(mean=7.0, sd=8.7)
      tia: lognormal(mean=1.8, sd=2.3)
      neuro: lognormal(mean=4.0, sd=5.0)
      other: lognormal(mean=3.8, sd=5.2)
    expect: {mean_present: 8.1455}
    to: {chance: {rehab: {for_rehab: 1, tia: 0.01, neuro: 0.11, other: 0.05, others: 0}, exit: otherwise}}
  rehab:
    type: delay
    time:
      for_rehab: mixture([lognormal(mean=30.3, sd=23.1), lognormal(mean=28.4, sd=27.2)], [0.4, 0.6])
      tia: lognormal(mean=18.7, sd=23.5)
      neuro: lognormal(mean=27.6, sd=28.4)
      other: lognormal(mean=16.1, sd=14.1)
    expect: {mean_present: 9.7182}

measures:
  acute_delay: {value: time_average(acute_present == 10) / time_average(acute_present <= 10), expect: 0.1283, description: Share delayed with 10 acute beds}
  rehab_delay: {value: time_average(rehab_present == 12) / time_average(rehab_present <= 12), expect: 0.1091, description: Share delayed with 12 beds for rehabilitation}
run: {warmup: 1095, until: 2920, replications: 150}
