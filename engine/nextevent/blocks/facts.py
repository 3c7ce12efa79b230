"""What a block file can ask about the model that it is used in."""

from nextevent.blocks.instances import Instance, Item
from nextevent.blocks.library import TEAM, TOTAL
from nextevent.blocks.network import Network
from nextevent.language.model import REGENERATIVE, REPLICATIONS
from nextevent.language.nodes import typed_at


def fact_about(block: Instance, network: Network, question: str) -> bool | None:
    run = network.document["run"]
    match question:
        case "has_classes":
            return bool(network.classes)
        case "one_long_run":
            return run["method"].as_text() not in ("", REPLICATIONS)
        case "in_cycles":
            return run["method"].as_text() == REGENERATIVE
        case "closes":
            return bool(run["closing"])
        case "in_loop":
            return block.name in network.flow.in_loops
    return _of_bundled(block, network, question) if block.type else None


def _of_bundled(block: Instance, network: Network, question: str) -> bool | None:
    match question:
        case "is_entered":
            return network.flow.carries(block.name)
        case "is_via":
            return block.name in network.journeys.bound_for
        case "is_shift":
            return _team_of(block, network) is not None
        case "is_tangled":
            return block.name in network.flow.tangled or block.name in network.flow.tangled_lines
        case "entities_return":
            return network.flow.entities_return
        case "leads":  # One pool chooses for all that are linked with it.
            return network.claims.linked(block.name, pools=True)[0] == block.name
    return None


def number_about(block: Instance, network: Network, question: str) -> int | None:
    if question != "depth" or not block.type:
        return None
    lines = network.claims.linked(block.name, pools=False) if block.type == "pool" else [block.name]
    return max((network.flow.depths.get(name, 0) for name in lines), default=0)


def _team_of(block: Instance, network: Network) -> Instance | None:
    return next((each for each in network.users_of(block.name) if each.type == TEAM), None)


def is_asked(block: Instance, network: Network, name: str, of: str = "") -> bool:
    """Whether the user wants something that is not there unasked, of this block, its `team` or the `total`."""
    owner = {"": block, TOTAL: network.instances.get(TOTAL)}[of] if of != TEAM else _team_of(block, network)
    if owner is None:
        return False
    listed = [each.as_text() for key in ("measures", "also") for each in owner.common(key).as_list()]
    word = f"{owner.name}_{name}"
    is_family = "for_each" in owner.definition.document["measures"][name]
    is_mentioned = word in network.words or (is_family and any(each.startswith(f"{word}_") for each in network.words))
    return is_mentioned or name in listed or name in owner.written["expect"]


def items_of(block: Instance, network: Network, listing: str) -> list[Item] | None:
    """What a `for_each` goes through."""
    if block.definition.kind_of(listing) == "pools":
        return network.claims.ways(block)
    if listing == "users":
        names = [each.name for each in network.users_of(block.name)]
    elif listing in block.definition.settings:
        return block.items(listing)
    elif listing == "pools":
        return network.claims.pools(block)
    elif (found := _blocks_listed(block, network, listing)) is None:
        return None
    else:
        names = found
    return [Item(typed_at(name, block.key.span), None, position) for position, name in enumerate(names, start=1)]


def _blocks_listed(block: Instance, network: Network, listing: str) -> list[str] | None:
    match listing:
        case "claimants":
            return network.claims.claimants(block.name)
        case "rivals":
            return network.claims.linked(block.name, pools=False)
        case "seized":
            return network.claims.seized
        case "released":
            return network.claims.released(block)
        case "tangled":
            return network.flow.tangled
        case "tangled_lines":
            return network.flow.tangled_lines
        case "upstream":
            return network.flow.upstream(block.name)
        case "everyone":
            return [name for name, each in network.instances.items() if each.type and each is not block]
    return None
