"""The Jinja2 environment of every page. A user's folder of templates goes before the built-in one."""

import base64
import hashlib
import re
import traceback
from functools import cache
from pathlib import Path

from jinja2 import (
    ChoiceLoader,
    Environment,
    FileSystemLoader,
    FunctionLoader,
    PrefixLoader,
    StrictUndefined,
    TemplateNotFound,
    TemplateSyntaxError,
)
from jinja2.loaders import split_template_path
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup, escape

from nextevent.decoding import decode
from nextevent.files import read_whole
from nextevent.language.problems import ModelError, refusal
from nextevent.language.source import Source
from nextevent.report.text.figures import Shown, figure, percent
from nextevent.resources import REPORTS
from nextevent.wording import closest, counted


def code_spans(text: str) -> Markup:
    """A message's `backticks` as code. The rest stays text."""
    return Markup(re.sub(r"`([^`]*)`", r"<code>\1</code>", str(escape(text))))


def value_text(value: object) -> str:
    """A parameter's value. JSON has null for `never`."""
    if isinstance(value, list):
        return f"[{', '.join(map(value_text, value))}]"
    return figure(value, 10).replace(",", "") if isinstance(value, int | float) else "never"


def sha256(script: str) -> str:
    """As a page's content security policy names the one script that may run."""
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def _environment(kind: type[Environment], *own: FunctionLoader) -> Environment:
    built_in = FileSystemLoader(REPORTS)
    loader = ChoiceLoader([*own, PrefixLoader({"built-in": built_in}), built_in])
    environment = kind(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    filters = (figure, percent, counted, code_spans, value_text, sha256)
    environment.filters |= {"shown": Shown.of, **{each.__name__: each for each in filters}}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment


@cache
def _built_in() -> Environment:
    return _environment(Environment)


def render(template: str, folder: Path | None = None, /, **values: object) -> str:
    if folder is None:
        return _built_in().get_template(template).render(**values)
    own_templates(folder)

    def read(name: str) -> tuple[str, str, None] | None:
        path = folder.joinpath(*split_template_path(name))
        return (decode(read_whole(path)), str(path), None) if path.is_file() else None

    try:
        return _environment(SandboxedEnvironment, FunctionLoader(read)).get_template(template).render(**values)
    except Exception as error:  # A template can raise anything.
        raise _explained(error, folder, {str(path) for path in folder.rglob("*")}) from None


def own_templates(folder: Path) -> list[Path]:
    """The files that replace built-in ones. A folder that overrides nothing is surely a slip."""
    known = [path.relative_to(REPORTS).as_posix() for path in REPORTS.rglob("*.*")]
    own = [folder / name for name in known if (folder / name).is_file()]
    if not own:
        slips = (closest(path.name, known) for path in folder.glob("*.*"))
        raise refusal("no-templates", Source(str(folder), "").span(), suggestion=next(filter(None, slips), None))
    return own


def _explained(error: Exception, folder: Path, read_files: set[str]) -> ModelError:
    frames = [(each.filename, each.lineno) for each in traceback.extract_tb(error.__traceback__)]
    frames += [(error.filename or "", error.lineno)] if isinstance(error, TemplateSyntaxError) else []
    file, line = next((each for each in frames[::-1] if each[0] in read_files), (str(folder), 1))
    reason = f"there is no template `{error}`" if isinstance(error, TemplateNotFound) else str(error)
    return refusal("bad-template", Source(file, "", first_line=line or 1).span(), reason=reason.rstrip("."))
