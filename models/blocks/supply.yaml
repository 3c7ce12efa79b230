description: Adds to a stock, waiting for room if that has a capacity.
include: [flow, line, blocking, costs]
settings:
  stock: {kind: blocks, of: stock, required: true, description: The stock that is added to.}
  quantity: {kind: per_entity, default: 1, common: true, description: How much each entity adds.}

refuse:
  - {if: "any_over(stock, position > 1)", at: stock, because: "it adds to one stock. For several, use a `supply` for each"}
  - if: stock.is_limited and is_random(quantity)
    at: quantity
    because: to wait for room, the amount must be known. Draw it as an attribute under `entities`

stranded:
  - {if: true, because: the stock had no room for it}

terms:
  queues_up: stock.is_limited
  scans: stock.is_limited and differs(quantity)
  fits: not stock.is_limited or quantity <= stock.space

events:
  begin:
    do:
      - take_next
      - let amount = quantity
      - {require: amount >= 0 and amount < never, otherwise: a quantity cannot be negative}
      - stock.take_in
      - record(supplied, amount)
      - pay
    schedule: [{event: to, with: {it: it}}]

tallies:
  supplied: {charted: false}

measures:
  mean_wait: {headline: false, description: "Mean wait for room at {self}"}
  rate: {value: total(supplied) / elapsed, unit: "per {time}", description: "The amount that {self} adds"}
