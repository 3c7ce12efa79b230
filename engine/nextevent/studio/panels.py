"""What each panel of the page shows, from the text in the editor."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import PurePath

from nextevent.blocks.outline import outline_of
from nextevent.compiler.counting.behaviour import MOST_SERIES
from nextevent.document.plain import Json, plain
from nextevent.experiment.conclusions.description import describe_graph
from nextevent.experiment.conclusions.distributions import shape_of
from nextevent.experiment.conduct import conduct
from nextevent.experiment.live import live_part
from nextevent.experiment.planning.controls import controls
from nextevent.experiment.planning.study import Study, study_of
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.trace import Step, pending_text, trace
from nextevent.experiment.running.workers import Progress
from nextevent.language.nodes import Node, Scalar
from nextevent.language.problems import MOST_SHOWN, ModelError, Problem, RunError
from nextevent.language.source import Source
from nextevent.report.drawings.flow_map import WIDE, map_svg
from nextevent.report.drawings.graph import graph_svg
from nextevent.report.drawings.overview import overview_svg
from nextevent.report.page import report_page
from nextevent.report.story import Story
from nextevent.report.templates import code_spans, render
from nextevent.report.text import decision, findings, sentences, tables
from nextevent.report.text.readable import Speaker, by_identifier, readable
from nextevent.stacks import on_deep_stack
from nextevent.studio.edits.entries import takes_scenarios, with_scenario
from nextevent.studio.edits.text import document_of
from nextevent.studio.folder import Folder
from nextevent.studio.forms import path_to
from nextevent.wording import number_text

CURRENT = "as set now"
MOST_WITH_CURVES = 60
MOST_STEPS, MOST_TURNS = 20_000, 1_000_000


@dataclass(frozen=True)
class Draft:
    """The editor's text, and the parameters that have been moved from their values in it."""

    folder: Folder
    name: str
    text: str
    moved: Mapping[str, str]
    across: int = WIDE  # How many blocks fit side by side.

    def source_of(self, text: str) -> Source:
        return self.folder.source(self.name, text)

    @property
    def document(self) -> Node:
        return document_of(self.text, self.source_of)

    @on_deep_stack
    def study(self, *, compared: bool = False) -> Study:
        """`compared` sets the moved parameters beside the model's own scenarios, if it lists any."""
        text, settings = self.text, [f"{name}={value}" for name, value in self.moved.items()]
        if settings and compared and (document := document_of(text))["scenarios"] and takes_scenarios(document):
            text, settings = with_scenario(text, CURRENT, self.moved), []
        return study_of(self.source_of(text), settings)


def listed_problems(problems: Iterable[Problem], name: str) -> list[Json]:
    """Those in the editor's own text have a place."""
    listed, documents = [], dict[str, Node]()
    for problem in islice(problems, MOST_SHOWN):
        span, here = problem.span.written, problem.file == name and bool(problem.span.written.source.text)
        where = f"{PurePath(problem.file).name}, line {problem.line}: " if not here and problem.line > 1 else ""
        message = where + problem.message if where or here else problem.message[:1].upper() + problem.message[1:]
        words = " ".join([f"{message}.", problem.hint, *problem.notes]).strip()
        place: Json = {"line": problem.line, "column": problem.column, "length": span.end - span.start} if here else {}
        with suppress(ModelError):
            if here:
                text = span.source.text
                documents[text] = documents.get(text) or document_of(text)
                place["path"] = path_to(documents[text], span)
        listed.append(
            {
                "code": problem.code,
                "severity": problem.severity,
                "message": problem.message,
                "text": words,
                "html": code_spans(words),
            }
            | place
        )
    return listed


@on_deep_stack
def outline(draft: Draft, with_graph: bool) -> Json:
    study = draft.study()
    graph = describe_graph(study.scenarios[0].program)
    drawings = (
        {"graph": graph_svg(graph), "overview": overview_svg(graph, study.expansion.blocks)} if with_graph else {}
    )
    return {
        "problems": listed_problems(study.warnings, draft.name),
        "graph": render("graph/figure.html", **drawings) if drawings else "",
        "controls": plain(controls(study, study.base)),
        "inputs": [name for name, each in study.model.inputs.items() if not each.span.source.maker],
        "curves": list(_curves(study)),
        "canPin": takes_scenarios(study.expansion.written),
    }


def _curves(study: Study) -> Iterator[Json]:
    """The shape of each setting of a block that is a draw, or names one."""
    for name, block in islice(study.expansion.written["blocks"].pairs(), MOST_WITH_CURVES):
        for key, value in block.pairs():
            for inner, node in [([], value), *(([own.text], each) for own, each in value.pairs())]:
                is_draw = isinstance(node, Scalar) and ("(" in node.text or node.text in study.model.inputs)
                if is_draw and (term := study.model.read(node)) and (shape := shape_of(term, study.base)):
                    yield {"path": ["blocks", name.text, key.text, *inner], **plain(shape)}


def estimates(draft: Draft, progress: Progress, *, searching: bool = False) -> Json:
    """`optimise` would take too long after every key, so it waits to be asked for."""
    study = draft.study(compared=True)
    asked = study if searching else replace(study, question=None)
    found = conduct(asked, Execution(progress=progress), illustrated=False)
    told = readable(plain(found.document))
    first, flow = told["scenarios"][0], outline_of(draft.document)
    is_set_now = next((each for each in told["scenarios"] if each["name"] == CURRENT), first)
    words = {"findings": findings, "say": sentences, "speak": Speaker(told), "story": Story(told, first)}
    page = render(
        "studio/estimates.html",
        results=told,
        tables=tables,
        decision=decision,
        can_search=bool(study.question),
        **words,
    )
    return {
        "html": page,
        "map": map_svg(flow, draft.across, told, is_set_now, editable=True),
        "measures": list(by_identifier(first)),
    }


def report(draft: Draft, progress: Progress) -> Json:
    found = conduct(draft.study(compared=True), Execution(progress=progress))
    return {"html": report_page(plain(found.document), live=plain(live_part(found.study, found.document)))}


def steps(draft: Draft, count: int) -> Json:
    """The first of the first replication, and the problem that cut them short if one did."""
    study, found, problems = draft.study(), list[Step](), list[Json]()
    program = study.scenarios[0].program
    try:
        found.extend(islice(trace(program, study.model.run.seed, 0, turns=MOST_TURNS), min(count, MOST_STEPS)))
    except RunError as error:
        problems = listed_problems(error.problems, draft.name)
    numbers = {name: number for number, name in enumerate(program.model.events)}

    def clock(time: float) -> str:
        return study.model.clock_text(time) or number_text(time, 6)

    rows = [
        {
            "clock": clock(step.clock),
            "label": step.label,
            "event": numbers[step.event],
            "cause": numbers.get(step.cause or ""),
            "levels": step.levels[:MOST_SERIES],
            "pending": pending_text(step, 6, clock),
        }
        for step in found
    ]
    labels = [level.label for level in program.levels[:MOST_SERIES]]
    return {"steps": plain(rows), "levels": labels, "problems": problems}
