"""What the kernel has beyond portable code: records in memory, and pointers to them.

A field takes one 64-bit word, unless it is `Inline`. A pointer is false when it is null.
"""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, NamedTuple, TypeVar, get_args, get_origin, get_type_hints

from nextevent.portable import F

T = TypeVar("T")

# Stored in the record itself. An inline array comes last, and is as long as its record was allocated for.
Inline = Annotated[T, "inline"]
# Another thread reads or writes this field.
Shared = Annotated[T, "shared"]
# An argument through which alone its memory is reached.
Exclusive = Annotated[T, "exclusive"]


class Struct:
    """A value of such a class is a pointer to a record of its annotated fields."""


class Field(NamedTuple):
    offset: int
    kind: Any
    mark: str


def unmarked(hint: Any) -> tuple[Any, str]:
    return (get_args(hint)[0], get_args(hint)[1]) if get_origin(hint) is Annotated else (hint, "")


def is_struct(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Struct)


@cache
def fields(struct: type) -> dict[str, Field]:
    found, offset = {}, 0
    for name, hint in get_type_hints(struct, include_extras=True).items():
        found[name] = Field(offset, *unmarked(hint))
        offset += _words(found[name])
    return found


def offset_of(struct: type, name: str, *within: str) -> int:
    field = fields(struct)[name]
    return field.offset + (offset_of(field.kind, *within) if within else 0)


def _words(field: Field) -> int:
    return 1 if field.mark != "inline" else words_in(field.kind) if is_struct(field.kind) else 0


def words_in(struct: type) -> int:
    return sum(_words(field) for field in fields(struct).values())


def generated(function: F) -> F:
    """Marks a signature whose body is written for each routine table, under the same name."""
    vars(function)["generated"] = True
    return function


class NativeOnly(Exception):
    """Raised if one of the primitives below is called as Python."""


def pointer(kind: Callable[..., T], address: int) -> T:
    raise NativeOnly


def address_of(target: object) -> int:
    raise NativeOnly


def beyond(kind: Callable[..., T], start: object, words: int) -> T:
    """The pointer that many words after another."""
    raise NativeOnly


def trailing_zeros(word: int) -> int:
    raise NativeOnly


def unlikely(test: object) -> bool:
    raise NativeOnly


def either(test: bool, then: int, otherwise: int) -> int:
    """A choice that cannot be guessed, and so is made without a branch."""
    raise NativeOnly
