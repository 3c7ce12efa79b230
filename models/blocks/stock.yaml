description: Goods that entities take, and that are ordered or made again.
starter: {reorder_at: 10, up_to: 40}
include: [flow]
settings:
  quantity: {kind: per_entity, default: 1, common: true, description: How much each entity wants.}
  reorder_at: {kind: number, common: true, description: "An order is placed when stock, plus orders, less back-orders, is this or less."}
  up_to: {kind: number, common: true, description: "The level to order up to, for an (s, S) policy."}
  order: {kind: number, description: "The size of an order, for an (r, Q) policy."}
  fill_to: {kind: number, description: "The level that a delivery fills it to, whatever has been taken meanwhile."}
  initial: {kind: number, default: top, description: The stock at the start.}
  capacity: {kind: number, description: The most that it can hold.}
  from: {kind: blocks, of: stock, description: The stock that its orders go to.}
  lead_time: {kind: number, default: 0, time: true, common: true, description: "The time from an order, or with `from` its shipping, to its delivery."}
  review_every: {kind: number, description: "The time between looks at the stock; otherwise it is watched all the time."}
  when_short: {options: [backorder, wait_for_all, lose, lose_all], description: What happens to demand that cannot be met.}
  holding_cost: {kind: number, description: What it costs to hold one for a unit of time.}
  backlog_cost: {kind: number, description: What it costs to owe one for a unit of time.}
  cost_per_short: {kind: number, description: What each one costs that is not there at once.}
  cost_per_order: {kind: number, description: What each order costs.}
  cost_per_item: {kind: number, description: What each one costs that is ordered.}
  to: {kind: exit, description: Where they go with their goods.}
  lost_to: {kind: exit, optional: true, description: Where those go who did not get all they wanted.}
entrance: demand

refuse:
  - if: not (orders or any_over(users, has(each.supplied)))
    because: "say how it is filled: give `reorder_at`, or name it as the `stock` of a `supply`"
  - {if: given(up_to) + given(order) + given(fill_to) != orders, because: "give `reorder_at` with one of `up_to`, `order` and `fill_to`"}
  - if: not orders and (given(from) or given(lead_time) or given(review_every) or given(cost_per_order) or given(cost_per_item))
    because: "it places no orders, as it has no `reorder_at`"
  - {if: given(lost_to) and waits, at: lost_to, because: "`lost_to` needs `when_short: lose` or `lose_all`"}
  - {if: "any_over(from, position > 1 or each == self)", at: from, because: "`from` names one other stock"}
  - {if: given(from) and given(fill_to), at: fill_to, because: "an order to another stock is for a set amount. Use `up_to`"}
  - {if: given(from) and not from.waits, at: from, because: "the stock that it orders from must let orders wait, and not lose them"}
  - {if: given(backlog_cost) and not waits, at: backlog_cost, because: "nothing is owed when sales are lost. Use `cost_per_short`"}

stranded:
  - {if: orders, because: "no order was on its way, as the stock had not fallen to `reorder_at`"}
  - {if: not orders, because: no more was supplied}

terms:
  orders: given(reorder_at)
  backorders: when_short == backorder
  waits: backorders or when_short == wait_for_all
  is_limited: given(capacity)
  is_wholesale: any_over(users, has(each.lead_time))
  is_customers: not is_wholesale or it._buyer == 0
  top: up_to if given(up_to) else fill_to if given(fill_to) else reorder_at + order if given(order) else 0
  owing: owed if when_short == wait_for_all else 0
  low: level + on_order - owing <= reorder_at and (not given(fill_to) or on_order == 0)
  space: capacity - level - on_order
  backlog: max(0, -level) if backorders else owed
  short: total(wanted) - total(met)
  is_costed: given(holding_cost) or given(backlog_cost) or given(cost_per_short) or given(cost_per_order) or given(cost_per_item)
  spending: >-
    (holding_cost * time_average(max(0, level)) if given(holding_cost) else 0)
    + (backlog_cost * time_average(backlog) if given(backlog_cost) else 0)
    + (cost_per_short * short / elapsed if given(cost_per_short) else 0)
    + (cost_per_order * count(place_order) / elapsed if given(cost_per_order) else 0)
    + (cost_per_item * total(ordered) / elapsed if given(cost_per_item) else 0)
  counts_served: when_short == lose_all or is_wholesale or asked(share_served) or asked(share_served_of)

shared:
  sets:
    _buyers: [{only_if: given(from), use: self._buyer}]
  attributes:
    _buyer: 0                  # The stock whose order this is.
    _amount: 0

attributes:
  asked_at: 0
  met_by: 0                    # The total of deliveries that covers this entity.

state:
  level: initial               # Below 0 with back-orders.
  on_order: 0
  owed: 0
  delivered: {charted: false}

queues:
  line: {of: entity}

tallies:
  wanted: {charted: false}
  met: {charted: false}
  ordered: {charted: false}
  served: {per: {only_if: has_classes, use: classes}, charted: false}
  wait:

inputs:
  present: size(line, where=is_customers if is_wholesale else omitted) if waits else 0

snippets:
  take_in: [level += caller.amount, delivered += caller.amount]

events:
  start:
    do:
      - only_if: orders
        require: order > 0 if given(order) else top > reorder_at
        otherwise: an order of `{self}` must raise the stock above `reorder_at`
      - only_if: is_limited
        require: level <= capacity and top <= capacity
        otherwise: "`{self}` would start with, or order up to, more than its `capacity`"
      - {only_if: given(review_every), require: review_every > 0, otherwise: "`review_every` must be above 0"}
    schedule: [{only_if: given(review_every), event: review, after: 0, priority: -1}]
  demand:
    takes: {it: entity}
    do:
      - let amount = quantity if is_customers else it._amount
      - {require: amount >= 0, otherwise: a quantity cannot be negative}
      - let in_stock = amount <= max(0, level) and (when_short != wait_for_all or size(line) == 0)
      - let got = min(amount, max(0, level)) if backorders or when_short == lose else amount * in_stock
      - record(wanted, amount)
      - record(met, got)
      - {if: counts_served, then: ["record(served[it.class] if has_classes else served, in_stock != 0)"]}
      - level -= amount if backorders else got
      - if: waits
        then:
          - if: in_stock
            then: ["record(wait, 0)"]
            else:
              - it.asked_at = now
              - {if: backorders, then: [it.met_by = delivered - level], else: [owed += amount]}
              - {if: not backorders, then: [it._amount = amount]}
              - unblock
              - add(line, it)
        else:
          - {if: not given(lost_to) and not in_stock, then: [drop]}
    schedule:
      - {event: send if is_wholesale else to, if: in_stock, with: {it: it}}
      - {only_if: given(lost_to), event: lost_to, if: not in_stock, with: {it: it}}
  fill:
    only_if: waits
    when: size(line) > 0 and (first(line).met_by <= delivered or level >= 0 if backorders else first(line)._amount <= level)
    do:
      - let it = take(line)
      - record(wait, now - it.asked_at, at=it.asked_at)
      - {if: not backorders, then: [level -= it._amount, owed = owed - it._amount if size(line) > 0 else 0]}
    schedule: [{event: send if is_wholesale else to, with: {it: it}}]
  send:
    only_if: is_wholesale
    takes: {it: entity}
    schedule:
      - {only_if: is_entered, event: to, if: it._buyer == 0, with: {it: it}}
      - {for_each: users, only_if: has(each.lead_time), event: each.ship, if: it._buyer == each._buyer, with: {each.amount: it._amount}}
  review:
    only_if: given(review_every)
    schedule:
      - {event: place_order, if: low}
      - {event: review, after: review_every, priority: -1}
  place_order:
    only_if: orders
    when: {only_if: not given(review_every), use: low}
    do:
      - let amount = order * (floor((reorder_at - level - on_order + owing) / order) + 1) if given(order) else top - level - on_order + owing
      - on_order += amount
      - {if: not given(fill_to), then: ["record(ordered, amount)"]}
    schedule:
      - {only_if: not given(from), event: deliver, after: lead_time, with: {amount: amount}}
      - {only_if: given(from), event: from, with: {it: "new(entity, _buyer=self._buyer, _amount=amount)"}}
  ship:
    only_if: given(from)
    takes: {amount: number}
    schedule: [{event: deliver, after: lead_time, with: {amount: amount}}]
  deliver:
    only_if: orders
    takes: {amount: number}
    priority: 1
    do:
      - on_order -= amount
      - {if: given(fill_to), then: ["amount = max(0, fill_to - level)", "record(ordered, amount)"]}
      - level += amount
      - delivered += amount

measures:
  mean_on_hand: {value: "time_average(max(0, level))", headline: true, description: "Mean stock at {self}"}
  mean_backlog: {only_if: waits, value: time_average(backlog), description: "Mean amount that {self} owes"}
  fill_rate: {value: total(met) / total(wanted), headline: true, description: "Share of demand that {self} meets at once"}
  share_served: {only_if: counts_served, value: mean(served), description: "Share of requests that {self} meets whole and at once"}
  share_served_of: {only_if: asked(share_served_of) and has_classes, per: classes, value: "mean(served[classes])", description: "Share of requests that {self} meets whole and at once"}
  mean_wait: {only_if: waits, value: mean(wait), description: "Mean wait for goods at {self}"}
  median_wait: {only_if: waits and not in_cycles, value: "quantile(wait, 0.5)", description: "Median wait for goods at {self}"}
  p90_wait: {only_if: waits and not in_cycles, value: "quantile(wait, 0.9)", description: "90th percentile of the wait for goods at {self}"}
  lost_rate: {only_if: not waits, value: short / elapsed, unit: "per {time}", description: "Sales that {self} loses"}
  order_rate: {only_if: orders, value: count(place_order) / elapsed, unit: "per {time}", description: "Orders that {self} places"}
  purchase_rate: {only_if: orders, value: total(ordered) / elapsed, unit: "per {time}", description: "The amount that {self} orders"}
  cost: {only_if: is_costed and not one_long_run, value: spending * elapsed, description: "What {self} costs"}
  cost_rate: {only_if: is_costed and (one_long_run or asked(cost_rate)), value: spending, unit: "per {time}", description: "What {self} costs"}
