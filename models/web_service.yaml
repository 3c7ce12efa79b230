# A request is split between two services and answered when both are done. For two equal exponential servers, the mean
# response is (12 - load) / 8 times that of one alone (Nelson and Tantawi, 1988).
title: A page built from two services
description: How much does waiting for the slower of two services cost?
time_unit: seconds

parameters:
  requests: {value: 35, min: 1, max: 49, unit: per second}
  work: {value: 20 ms, description: Mean time of one call}

blocks:
  browsers: {type: arrivals, rate: requests, to: fan_out}
  fan_out: {type: split, to: [search, prices]}
  search: {type: station, service: exponential(mean=work), to: assemble}
  prices: {type: station, service: exponential(mean=work), to: assemble}
  assemble: {type: join, parts_of: fan_out, to: response}
  response:
    type: exit
    expect: {mean_time: (12 - requests * work) / 8 / (1 / work - requests)}

measures:
  slow_response: {value: "quantile(response_time, 0.95)", description: 95% of responses are faster than this}

run: {until: 5 min, warmup: 10 s, replications: 60}
