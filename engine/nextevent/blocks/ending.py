"""How a run of blocks ends. Calendars go on for ever, and the clock jumps over the time in which nothing happens."""

from nextevent.blocks.library import TOTAL
from nextevent.blocks.network import Network
from nextevent.language.nodes import Mapping, Node, replaced, typed_at


def plain_run(network: Network) -> Node:
    """The `run` section, with `closing` as the condition that it stands for."""
    run, problems = network.document["run"], network.problems
    closing, stop_when = run["closing"], run["stop_when"]
    if closing and (stop_when or not network.document["blocks"]):
        problems.add("closing-alone", closing.span)
    elif closing:
        rest = Mapping(run.span, {entry.key.text: entry for entry in run.pairs() if entry.key.text != "closing"})
        emptied = typed_at(f"{TOTAL}_closed and {TOTAL}_present == 0", closing.span)
        return replaced(rest, typed_at("stop_when", closing.span), emptied)
    elif stop_when:
        if network.document["blocks"] and any(part.name == "now" for part in network.syntax(stop_when).walk()):
            problems.add("stop-by-clock", stop_when.span)
    elif not run["until"]:
        calendars = (each for name, each in network.instances.items() if network.is_calendar(name))
        if repeating := next((each for each in calendars if "every" in each.values), None):
            problems.add("calendar-never-ends", repeating.key.span)
    return run
