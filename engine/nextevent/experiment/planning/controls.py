"""A slider or a field for each parameter that the user can vary."""

import math

from nextevent.compiler.checking.dependencies import mentions
from nextevent.compiler.program import Program
from nextevent.document.plain import Json
from nextevent.experiment.planning.study import Study
from nextevent.language import terms
from nextevent.language.model import ParameterDeclaration
from nextevent.wording import number_text

LONGEST_FIELD = 200


def controls(study: Study, program: Program, *, with_derived: bool = False) -> list[Json]:
    """A parameter that follows from others, or that a sweep or a design varies, has none unless asked."""
    found = []
    for name, declared in program.model.parameters.items():
        is_derived = name in study.plan.factors or mentions(declared.value, terms.Parameter)
        if declared.span.source.maker or (is_derived and not with_derived):
            continue
        value = program.parameters.get(name)
        control: Json = {"name": name, "about": declared.description}
        if isinstance(value, float) and math.isfinite(value):
            timed = any(letter.isalpha() or letter == ":" for letter in declared.value.span.text.replace("e", ""))
            unit = declared.unit or (
                program.model.time_unit if timed and " per " not in declared.value.span.text else ""
            )
            found.append(
                control | {"value": number_text(value, 15), "unit": unit, "range": _range(program, declared, value)}
            )
        elif len(text := study.expansion.written["parameters"][name].span.text) < LONGEST_FIELD and text[0] in "[n":
            found.append(control | {"value": text, "unit": declared.unit, "range": None})
    return found


def _range(program: Program, declared: ParameterDeclaration, value: float) -> Json:
    low, high = (program.ahead(bound) if bound else None for bound in (declared.low, declared.high))
    whole, limits = value.is_integer(), [each if isinstance(each, float) else None for each in (low, high)]
    if not (isinstance(low, float) and math.isfinite(low)):
        low = min(2 * value, float(whole and value > 0))
    if not (isinstance(high, float) and math.isfinite(high)):
        high = max(2 * value, value + 5) if whole else min(1.0, 2 * value) if 0 < value < 1 else max(2 * value, 1.0)
    step = 1 if whole and high - low > 1 else 10.0 ** math.floor(math.log10(max(high - low, 1e-300) / 50))
    return {"min": low, "max": high, "step": step, "limits": limits}
