# How many are there: at a time of day, and for what share of the time. The block says what its `occupancy` is.
settings:
  census_at: {kind: number, description: The time of day at which those present are counted.}
  occupancy_up_to: {kind: number, description: The most present for which the share of time is wanted.}

sets:
  counts: {only_if: given(occupancy_up_to), use: occupancy_up_to}

tallies:
  census: {only_if: given(census_at)}

events:
  start:
    schedule: [{only_if: given(census_at), event: take_census, after: (census_at - now) % 1 day}]
  take_census:                 # Before all else that happens then.
    only_if: given(census_at)
    background: true
    priority: 2000
    do: ["record(census, occupancy)"]
    schedule: [{event: take_census, after: 1 day}]

measures:
  mean_census: {only_if: given(census_at), value: mean(census), headline: true, description: "Mean number in {self} at the census"}
  share_empty: {only_if: given(occupancy_up_to), value: time_average(occupancy == 0), description: "Share of time in which {self} is empty"}
  share_holding:
    only_if: given(occupancy_up_to)
    per: counts
    value: time_average(occupancy == counts)
    description: Share of time in which {self} holds just so many
