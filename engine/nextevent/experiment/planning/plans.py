"""The scenarios that `scenarios`, `sweep` or `design` call for."""

import math
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from nextevent.analysis import designs
from nextevent.data.rows import read_rows
from nextevent.language.expressions.syntax import plain_number
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence, typed_at
from nextevent.language.problems import Problems, refusal
from nextevent.language.reader import reading_of
from nextevent.language.source import Source, Span
from nextevent.language.yaml.reader import read_yaml
from nextevent.language.yaml.text import named_file
from nextevent.wording import listed, number_text

MOST_SCENARIOS = 100_000
BASE = "base"


@dataclass(frozen=True)
class Variant:
    """A scenario as written: the parameters that differ."""

    name: str
    span: Span
    values: tuple[Entry, ...] = ()


@dataclass(frozen=True)
class Plan:
    """`kind` is `scenarios`, `sweep` or the type of a design. `factors` are what these vary, with a design's bounds."""

    variants: list[Variant]
    kind: str = "scenarios"
    factors: dict[str, tuple[float, ...]] = field(default_factory=dict)
    masks: list[int] = field(default_factory=list)  # Of a factorial design.
    file: Path | None = None


def _number(value: float, span: Span) -> Scalar:
    return typed_at(number_text(value, 15), span)


def _named_after(values: tuple[Entry, ...], span: Span) -> Variant:
    return Variant(", ".join(f"{key.text}={value.span.text}" for key, value in values) or BASE, span, values)


def plan_of(document: Node, seed: int, problems: Problems) -> Plan:
    time_unit = document["time_unit"].as_text()
    design, sweep = document["design"], list(document["sweep"].pairs())
    if design and (sweep or document["scenarios"]):
        raise refusal("design-alone", design["type"].span)
    if design:
        return _designed(design, seed, time_unit)
    variants, file = _listed(document, problems)
    if sweep:
        axes = [[Entry(key, value) for value in _swept(node, time_unit)] for key, node in sweep]
        if len(variants) * math.prod(map(len, axes)) > MOST_SCENARIOS:
            raise refusal("too-many-scenarios", sweep[0].key.span, limit=f"{MOST_SCENARIOS:,}")
        for key in (key for variant in variants for key, _ in variant.values if key.text in document["sweep"]):
            raise refusal("varied-twice", key.span)
        points = [_named_after(values, sweep[0].key.span) for values in product(*axes)]
        prefixed = bool(document["scenarios"])
        variants = [
            Variant(f"{each.name}, {point.name}" if prefixed else point.name, point.span, each.values + point.values)
            for each in variants
            for point in points
        ]
    seen: set[str] = set()
    for variant in variants:
        if variant.name in seen:
            raise refusal("scenario-twice", variant.span, name=variant.name)
        seen.add(variant.name)
    return Plan(variants, "sweep" if sweep else "scenarios", {key.text: () for key, _ in sweep}, file=file)


def _listed(document: Node, problems: Problems) -> tuple[list[Variant], Path | None]:
    node = document["scenarios"]
    file = node["file"] if isinstance(node, Mapping) else node
    if not isinstance(file, Scalar) or not file:
        variants = [Variant(key.text, key.span, tuple(values.pairs())) for key, values in node.pairs()]
        if len(variants) > MOST_SCENARIOS:
            raise refusal("too-many-scenarios", node.span, limit=f"{MOST_SCENARIOS:,}")
        return variants or [Variant(BASE, node.span)], None
    path, parameters = named_file(file.text, file.span), [key.text for key, _ in document["parameters"].pairs()]
    variants = []
    for row in read_rows(path, reading_of(node, document), parameters, MOST_SCENARIOS, file.span, problems):
        values = tuple(
            Entry(Scalar(span, name), _cell(value, span, problems)) for name, (value, span) in row.values.items()
        )
        variants.append(Variant(row.name, row.span, values) if row.name else _named_after(values, row.span))
    return variants, path


def _cell(value: float | str, span: Span, problems: Problems) -> Node:
    if isinstance(value, float):
        return _number(value, span)
    source = Source(span.source.name, value, first_line=span.line)
    found = read_yaml(source, problems) if value.startswith("[") else None
    return found if isinstance(found, Sequence) else Scalar(source.span(0, len(value)), value)


def _swept(node: Node, time_unit: str) -> list[Node]:
    if not isinstance(node, Mapping):
        return node.as_list()
    first, last, step = (plain_number(node[key], time_unit) if node[key] else 1 for key in ("from", "to", "step"))
    steps = (last - first) / step + 1e-9 if step > 0 else -1
    if not 0 <= steps < MOST_SCENARIOS:
        raise refusal("empty-range" if steps < 0 else "too-many-scenarios", node.span, limit=f"{MOST_SCENARIOS:,}")
    return [
        _number(round(first + k * step, 12 - math.floor(math.log10(step))), node.span) for k in range(int(steps) + 1)
    ]


def _designed(design: Node, seed: int, time_unit: str) -> Plan:
    kind, factors, span = design["type"].as_text(), list(design["factors"].pairs()), design["type"].span
    bounds = {key.text: tuple(plain_number(end, time_unit) for end in node.as_list()) for key, node in factors}
    for key, node in factors:
        if not -math.inf < bounds[key.text][0] < bounds[key.text][1] < math.inf:
            raise refusal("bad-factor", node.span)
    if kind == "tornado":
        ends = [_named_after((Entry(key, end),), span) for key, node in factors for end in node.as_list()]
        return Plan([Variant(BASE, span), *ends], kind, bounds)
    count, masks = len(factors), []
    if kind == "factorial":
        allowed = [2**power for power in range(count + 1) if count < 2**power <= MOST_SCENARIOS]
        if (runs := int(design["runs"].data() or 2**count)) not in allowed:
            raise refusal("bad-runs", design["runs"].span, allowed=listed(map(str, allowed), "or"))
        masks = designs.factorial_masks(count, runs)
        columns = [
            [node.as_list()[sign > 0] for sign in designs.signs(mask, runs)]
            for (_, node), mask in zip(factors, masks, strict=True)
        ]
    else:
        columns = _hypercube(design, bounds, seed)
    keys = [key for key, _ in factors]
    points = [_named_after(tuple(map(Entry, keys, values)), span) for values in zip(*columns, strict=True)]
    # Rounding to whole numbers can make two points of a hypercube the same.
    return Plan(list({point.name: point for point in points}.values()), kind, bounds, masks)


def _hypercube(design: Node, bounds: dict[str, tuple[float, ...]], seed: int) -> list[list[Node]]:
    count, whole = len(bounds), {item.as_text(): item.span for item in design["whole"].as_list()}
    for name in whole.keys() - bounds.keys():
        raise refusal("not-a-factor", whole[name])
    if (runs := int(design["runs"].data() or 10 * count)) < count + 2:
        raise refusal("bad-runs", design["runs"].span, allowed=f"at least {count + 2}")

    def value(name: str, share: float) -> Node:
        low, high = bounds[name]
        if name in whole:
            return _number(
                math.floor(math.ceil(low) + share * (math.floor(high) - math.ceil(low) + 1)),
                design["factors"][name].span,
            )
        return _number(
            round(low + share * (high - low), 3 - math.floor(math.log10(high - low))), design["factors"][name].span
        )

    cube = designs.latin_hypercube(runs, count, seed)
    return [[value(name, share) for share in shares] for name, shares in zip(bounds, cube.T.tolist(), strict=True)]
