# Every model with blocks gets one of these, named `total`.
description: Counts the entities that enter and leave the blocks.

state:
  entered: {charted: false}
  left: {charted: false}
  dropped: {charted: false}
  closed: {charted: false}

inputs:
  present: entered - left - dropped

events:
  start:
    only_if: closes
    do: [{require: closing >= now and closing < never, otherwise: "`closing` must be a time from the start of the run on"}]
    schedule: [{event: close, after: closing - now}]
  close: {only_if: closes, do: [closed = true]}

measures:
  overrun: {only_if: closes, value: now - closing, unit: "{times}", headline: true, description: Time from closing until the last one has left}
  in: {only_if: not one_long_run, value: entered, description: "How many came in, warm-up included"}
  out: {only_if: not one_long_run, value: left, description: How many of those left in the ordinary way}
  lost: {only_if: not one_long_run, value: dropped, description: How many of those were turned away or gave up}
  inside: {only_if: not one_long_run, value: present, description: How many of those were still inside at the end}
