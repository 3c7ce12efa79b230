"""Reading an event's `do`."""

from dataclasses import replace

from nextevent.language import model, terms
from nextevent.language.expressions.functions import queue_and_entity
from nextevent.language.expressions.names import Kind, Uses
from nextevent.language.expressions.resolver import Resolver
from nextevent.language.expressions.syntax import ASSIGNMENTS, Syntax, parse
from nextevent.language.nodes import Mapping, Node, Scalar
from nextevent.language.source import Span
from nextevent.language.terms import LIST, NUMBER, TABLE, UNKNOWN, Invalid, Term, Type


class StatementReader:
    """Reads statements in order, and keeps the resolver's place up to date with what `let` has named."""

    def __init__(self, resolver: Resolver, event: str) -> None:
        self.resolver = resolver
        self.place = resolver.place
        self.event = event
        self.dropped_any = False

    def block(self, node: Node) -> tuple[model.Statement, ...]:
        statements = [self.statement(item) for item in node.as_list()]
        self.dropped_any |= not all(statements)
        return tuple(filter(None, statements))

    def declare(self, name: str, span: Span, value_type: Type) -> None:
        """Name a value for the rest of the event."""
        other = self.resolver.names.symbols.get(name)
        if other and other.kind not in (Kind.EVENT, Kind.MEASURE):
            self.resolver.fail("declared-twice", span, kind=other.kind, line=other.key.span.line)
            return
        earlier = self.place.locals.get(name, UNKNOWN)
        if name in self.place.locals and name not in self.place.maybe_unset:
            self.resolver.fail("let-twice", span)
        elif UNKNOWN not in (earlier, value_type) and earlier != value_type:
            self.resolver.fail("wrong-type", span, found=value_type.noun, expected=earlier.noun)
        self.place.locals[name] = value_type
        self.place.maybe_unset.discard(name)

    def statement(self, node: Node) -> model.Statement | None:
        self.place.owner = self.event
        if "require" in node:
            test = self.resolver.read(node["require"])
            return model.Require(test.span, test, node["otherwise"].as_text().strip())
        if isinstance(node, Mapping):
            return self.repeat(node) if "repeat" in node else self.branch(node)
        if not isinstance(node, Scalar):
            return None
        syntax = None if node.broken else parse(node, self.resolver.names.problems, statement=True)
        if syntax is None:
            words = node.text.replace("=", " ").split()
            if len(words) > 1 and words[0] == "let":  # So that each later use is not reported too.
                self.place.locals.setdefault(words[1], UNKNOWN)
            return None
        if syntax.kind == "let":
            return self.let(syntax)
        if syntax.kind in ASSIGNMENTS:
            return self.assignment(syntax)
        if syntax.kind == "call" and syntax.name in ("add", "record"):
            return self.addition(syntax)
        if syntax.kind == "call" and syntax.name == "remove":
            found = queue_and_entity(self.resolver, syntax)
            return model.Remove(syntax.span, *found) if found else None
        return self.bare(syntax)

    def bare(self, syntax: Syntax) -> model.Statement | None:
        symbol = self.resolver.names.symbols.get(syntax.name)
        if symbol and symbol.kind == Kind.EVENT and syntax.name not in self.resolver.functions:
            self.resolver.fail("event-as-statement", syntax.span, name=syntax.name)
            return None
        value = self.resolver.term(syntax)
        if isinstance(value, terms.Front) and value.removes:
            return model.Discard(syntax.span, value)
        if not isinstance(value, Invalid):
            assignment = syntax.span.text.replace("==", "=", 1) if syntax.kind == "==" else None
            self.resolver.fail("no-effect", syntax.span, suggestion=assignment)
        return None

    def let(self, syntax: Syntax) -> model.Statement | None:
        self.place.owner = f"{self.event}, {syntax.name}"
        value = self.resolver.term(syntax.parts[0])
        if value.type in (LIST, TABLE):
            value = self.resolver.checked(value, NUMBER)
        self.declare(syntax.name, syntax.span, value.type)
        if value.type == UNKNOWN:
            return None
        return model.Assign(syntax.span, terms.Local(syntax.span, syntax.name, type=value.type), "", value)

    def assignment(self, syntax: Syntax) -> model.Statement | None:
        self.place.owner = f"{self.event}, {''.join(syntax.parts[0].span.text.split())}"
        target, operator = self.target(syntax.parts[0]), syntax.kind[:-1]
        if operator or target.type == LIST:
            target = self.resolver.checked(target, NUMBER)
        value = self.resolver.typed(syntax.parts[1], UNKNOWN if isinstance(target, Invalid) else target.type)
        return None if isinstance(target, Invalid) else model.Assign(syntax.span, target, operator, value)

    def target(self, syntax: Syntax) -> Term:
        head = syntax
        while head.kind in ("index", "attribute"):
            head = head.parts[0]
        symbol = self.resolver.names.symbols.get(head.name)
        if head.kind == "name" and head.name not in self.place.locals and symbol and symbol.kind != Kind.STATE:
            return self.resolver.fail("cannot-change", head.span, kind=symbol.kind)
        target = self.resolver.term(syntax)
        match target:
            case terms.Attribute(position=0):
                return self.resolver.fail("id-is-fixed", syntax.span)
            case terms.Attribute(of=terms.Front()):
                return self.resolver.fail("change-in-queue", syntax.span)
            case Invalid() | terms.State() | terms.Local() | terms.Item(of=terms.State()):
                return target
            case terms.Attribute(of=terms.Local()):
                return target
        return self.resolver.fail("not-assignable", syntax.span)

    def addition(self, call: Syntax) -> model.Statement | None:
        adding, at = call.name == "add", None
        if not adding and len(call.parts) == 3 and (call.parts[2].kind, call.parts[2].name) == ("keyword", "at"):
            at = self.resolver.within("`at`", Uses.STATE | Uses.CLOCK).typed(call.parts[2].parts[0])
            call = replace(call, parts=call.parts[:2])
        if not self.resolver.arguments(call, "add(queue, value)" if adding else "record(tally, value)", 2):
            return None
        target = self.resolver.reference(call.parts[0], Kind.QUEUE if adding else Kind.TALLY)
        if target is None:
            self.resolver.term(call.parts[1])
            return None
        self.place.owner = f"{self.event}, {target.name}"
        value = self.resolver.term(call.parts[1])
        if adding and target.type == NUMBER and value.type.attributes:
            self.resolver.fail("entity-into-numbers", value.span, queue=target.name, found=value.type.noun)
            return None
        value = self.resolver.checked(value, target.type)
        return model.Add(call.span, target, value) if adding else model.Record(call.span, target, value, at)

    def branch(self, node: Mapping) -> model.Statement:
        test = self.resolver.read(node["if"])
        before = self.certain()
        then = self.block(node["then"])
        after_then = self.forget_since(before)
        otherwise = self.block(node["else"])
        self.place.maybe_unset -= after_then & self.forget_since(before)
        return model.Branch(node.span, test, then, otherwise)

    def repeat(self, node: Mapping) -> model.Statement:
        times = self.resolver.read(node["repeat"])
        before = self.certain()
        body = self.block(node["do"])
        self.forget_since(before)
        return model.Repeat(node.span, times, body)

    def certain(self) -> set[str]:
        return self.place.locals.keys() - self.place.maybe_unset

    def forget_since(self, before: set[str]) -> set[str]:
        """Mark what a block named as possibly without a value, since the block may not run. Gives those names."""
        named = self.certain() - before
        self.place.maybe_unset |= named
        return named
