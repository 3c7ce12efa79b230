# Voice goes first, but a packet that is being sent is never cut short. Cobham's formula gives the waits.
title: Voice and data on one link
description: What does priority for voice packets cost the data packets?
time_unit: ms

parameters:
  speed: {value: 250, unit: bytes a millisecond}
  voice_rate: 0.3
  data_rate: 0.12
  voice_time: 200 / speed
  data_time: 1000 / speed
  residual: (voice_rate * voice_time^2 + data_rate * 2 * data_time^2) / 2
  voice_load: voice_rate * voice_time
  load: voice_load + data_rate * data_time

blocks:
  phones: {type: arrivals, rate: voice_rate, classes: voice, to: link}
  computers: {type: arrivals, rate: data_rate, classes: data, to: link}
  link:
    type: station
    priority: {voice: 1, data: 0}
    service: {voice: voice_time, data: exponential(mean=data_time)}
    expect:
      utilisation: load
      mean_wait_of: residual / (1 - voice_load) / (1 if classes == voice else 1 - load)

run: {until: 1 min, warmup: 1 s, replications: 100}
