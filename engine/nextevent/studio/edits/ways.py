"""Changes to where a block sends its entities: one name, a list, or names with their shares or conditions."""

from nextevent.blocks.library import Definition
from nextevent.blocks.outline import RULES
from nextevent.studio.edits.writing import Value

REST = "otherwise"


def _shares(ways: dict[str, Value]) -> dict[str, float] | None:
    """None unless all are plain numbers."""
    try:
        given = {name: float(str(share)) for name, share in ways.items() if share != REST}
    except ValueError:
        return None
    return {name: given.get(name, 1 - sum(given.values())) for name in ways}


def main_way(ways: Value, targets: list[str]) -> str | None:
    """The one with the largest share, or else the last."""
    shares = (_shares(ways) if isinstance(ways, dict) else None) or {}
    return max(reversed(targets), key=lambda name: shares.get(name, 0), default=None)


def with_way(ways: Value, target: str, key: str, definition: Definition) -> Value:
    """A new way takes half of what the last had. None where only the user can say who goes."""
    if not ways or definition.kind_of(key) == "blocks":
        return {target: REST} if key == "chance" else target
    if isinstance(ways, list):
        return ways if target in ways else [*ways, target]
    if definition.name == "split" or key == "pool":
        return {**ways, target: "1"} if isinstance(ways, dict) else ways if ways == target else [ways, target]
    branches: dict[str, Value] = {ways: REST} if isinstance(ways, str) else ways
    if target in branches:
        return ways
    if not branches.keys().isdisjoint(RULES):
        return None
    *first, last = branches
    shares = _shares(branches)
    share = "random() < 0.5" if key == "when" else f"{shares[last] / 2:.3g}" if shares else "0"
    return {**{each: branches[each] for each in first}, target: share, last: REST}


def redirected(value: Value, old: str, new: str | None, key: str) -> Value:
    """The last way takes over the share of one that goes."""
    if isinstance(value, list):
        return [each for item in value if (each := redirected(item, old, new, key))] or None
    if not isinstance(value, dict):
        return new if value == old else value
    if old not in value:
        return {own: each for own, item in value.items() if (each := redirected(item, old, new, own))} or None
    if new and new not in value:
        return {new if own == old else own: each for own, each in value.items()}
    ways = {own: each for own, each in value.items() if own != old}
    if key == "pool" or not ways:
        return ways or None
    last = list(ways)[-1]
    return last if len(ways) == 1 and key not in RULES[:4] else {**ways, last: REST}
