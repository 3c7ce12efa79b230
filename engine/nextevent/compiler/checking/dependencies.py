"""Who reads and who writes each state variable and queue."""

from collections.abc import Iterator
from dataclasses import dataclass

from nextevent.language import model, terms
from nextevent.language.terms import Term


@dataclass(frozen=True)
class Access:
    """`index` is None for a single variable or queue, and for all the copies at once."""

    name: str
    index: Term | None

    def may_meet(self, other: "Access") -> bool:
        if isinstance(self.index, terms.Number) and isinstance(other.index, terms.Number):
            return self.name == other.name and self.index.value == other.index.value
        return self.name == other.name


def reads(term: Term) -> Iterator[Access]:
    match term:
        case terms.Item(of=terms.State(name=name), index=index):
            yield Access(name, index)
            yield from reads(index)
            return
        case terms.State(name=name):
            yield Access(name, None)
        case terms.Reference(name=name, index=index):
            yield Access(name, index)
    for child in term.children():
        yield from reads(child)


def writes(event: model.Event) -> Iterator[Access]:
    """The state, queues and tallies that an event can change, and its own count."""
    yield Access(event.name, None)
    for statement in model.flattened(event.do):
        match statement:
            case model.Assign(target=terms.State(name=name)):
                yield Access(name, None)
            case model.Assign(target=terms.Item(of=terms.State(name=name), index=index)):
                yield Access(name, index)
            case model.Add(queue=target) | model.Remove(queue=target) | model.Record(tally=target):
                yield Access(target.name, target.index)
    for term in event.terms():
        if isinstance(term, terms.Front) and term.removes:
            yield Access(term.queue.name, term.queue.index)


def mentions(term: Term, *kinds: type[Term]) -> bool:
    return any(isinstance(part, kinds) for part in term.walk())
