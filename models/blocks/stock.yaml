description: Goods that entities take, and that are ordered again.
settings:
  quantity: {kind: per_entity, default: 1, description: How much each entity wants.}
  reorder_at: {required: true, description: "An order is placed when stock, plus orders, less back-orders, is this or less."}
  up_to: {description: "The level to order up to, for an (s, S) policy."}
  order: {description: "The size of an order, for an (r, Q) policy."}
  initial: {default: up_to if given(up_to) else reorder_at + order, description: The stock at the start.}
  lead_time: {default: 0, description: The time from an order to its delivery.}
  review_every: {description: "The time between looks at the stock; otherwise it is watched all the time."}
  when_short: {options: [backorder, lose], description: What happens to demand that cannot be met.}
  to: {kind: exit, description: Where they go with their goods.}
  lost_to: {kind: exit, optional: true, description: Where those go who did not get all they wanted.}
entrance: demand

refuse:
  - {if: given(up_to) and given(order) or not (given(up_to) or given(order)), because: give one of `up_to` and `order`}
  - {if: given(lost_to) and backorders, at: lost_to, because: "`lost_to` needs `when_short: lose`"}

stranded:
  - {if: true, because: "no order was on its way, as the stock had not fallen to `reorder_at`"}

terms:
  backorders: when_short == backorder
  low: level + on_order <= reorder_at

attributes:
  asked_at: 0
  met_by: 0                    # The total of deliveries that covers this entity.

state:
  level: initial               # Below 0 with back-orders.
  on_order: 0
  delivered: {charted: false}

queues:
  line: {of: entity}

tallies:
  wanted: {charted: false}
  met: {charted: false}
  ordered: {charted: false}
  wait:

inputs:
  present: size(line) if backorders else 0

events:
  start:
    do:
      - require: up_to > reorder_at if given(up_to) else order > 0
        otherwise: an order of `{self}` must raise the stock above `reorder_at`
    schedule: [{only_if: given(review_every), event: review}]
  demand:
    takes: {it: entity}
    do:
      - let amount = quantity
      - {require: amount >= 0, otherwise: a quantity cannot be negative}
      - let in_stock = amount <= max(0, level)
      - record(wanted, amount)
      - record(met, min(amount, max(0, level)))
      - level = level - amount if backorders else max(0, level - amount)
      - if: backorders
        then:
          - if: in_stock
            then: ["record(wait, 0)"]
            else: [it.asked_at = now, it.met_by = delivered - level, "add(line, it)"]
        else:
          - {if: not given(lost_to), then: [total_dropped += not in_stock]}
    schedule:
      - {event: to, if: in_stock, with: {it: it}}
      - {only_if: given(lost_to), event: lost_to, if: not in_stock, with: {it: it}}
  fill:
    only_if: backorders
    when: size(line) > 0 and (first(line).met_by <= delivered or level >= 0)
    do: [let it = take(line), "record(wait, now - it.asked_at, at=it.asked_at)"]
    schedule: [{event: to, with: {it: it}}]
  review:
    only_if: given(review_every)
    schedule:
      - {event: place_order, if: low}
      - {event: review, after: review_every, priority: -1}
  place_order:
    when: {only_if: not given(review_every), use: low}
    do:
      - let amount = up_to - level - on_order if given(up_to) else order * (floor((reorder_at - level - on_order) / order) + 1)
      - on_order += amount
      - record(ordered, amount)
    schedule: [{event: deliver, after: lead_time, with: {amount: amount}}]
  deliver:
    takes: {amount: number}
    priority: 1
    do: [on_order -= amount, level += amount, delivered += amount]

measures:
  mean_on_hand: {value: "time_average(max(0, level))", headline: true, description: "Mean stock at {self}"}
  mean_backlog: {only_if: backorders, value: "time_average(max(0, -level))", description: "Mean amount that {self} owes"}
  fill_rate: {value: total(met) / total(wanted), headline: true, description: "Share of demand that {self} meets at once"}
  mean_wait: {only_if: backorders, value: mean(wait), description: "Mean wait for goods at {self}"}
  median_wait: {only_if: backorders and not in_cycles, value: "quantile(wait, 0.5)", description: "Median wait for goods at {self}"}
  p90_wait: {only_if: backorders and not in_cycles, value: "quantile(wait, 0.9)", description: "90th percentile of the wait for goods at {self}"}
  lost_rate: {only_if: not backorders, value: (total(wanted) - total(met)) / elapsed, unit: "per {time}", description: "Sales that {self} loses"}
  order_rate: {value: count(place_order) / elapsed, unit: "per {time}", description: "Orders that {self} places"}
  purchase_rate: {value: total(ordered) / elapsed, unit: "per {time}", description: "The amount that {self} orders"}
