description: Changes attributes or state, or records a value, in no time.
starter: {do: [let unchanged = 0]}
settings:
  do: {kind: statements, required: true, description: "Statements, as in an event."}
  to: {kind: exit, description: Where they go next.}
entrance: act

events:
  act:
    takes: {it: entity}
    do: [do]
    schedule: [{event: to, with: {it: it}}]
