"""The Jinja2 environment of every page."""

import re

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from nextevent.report.figures import Shown, figure, percent
from nextevent.resources import REPORTS
from nextevent.wording import counted


def code_spans(text: str) -> Markup:
    """A message's `backticks` as code. The rest stays text."""
    return Markup(re.sub(r"`([^`]*)`", r"<code>\1</code>", str(escape(text))))


def value_text(value: object) -> str:
    """A parameter's value. JSON has null for `never`."""
    if isinstance(value, list):
        return f"[{', '.join(map(value_text, value))}]"
    return figure(value, 10).replace(",", "") if isinstance(value, int | float) else "never"


def render(template: str, **values: object) -> str:
    environment = Environment(
        loader=FileSystemLoader(REPORTS),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "figure": figure,
        "percent": percent,
        "counted": counted,
        "shown": Shown.of,
        "code_spans": code_spans,
        "value_text": value_text,
    }
    return environment.get_template(template).render(**values)
