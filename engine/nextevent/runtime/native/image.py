"""A table as a page needs it: WebAssembly, the first contents of its memory, and where the world's fields are."""

from typing import Any, NamedTuple

import numpy as np

from nextevent.compiler.routines.table import RoutineTable
from nextevent.runtime.native.kernel.ring import Ring
from nextevent.runtime.native.kernel.world import FIRST_FAULT, World
from nextevent.runtime.native.machine import conditions_of, limits_of
from nextevent.runtime.native.pointers import offset_of, words_in
from nextevent.runtime.native.program import Assembled
from nextevent.runtime.native.wasm import web_assembly

_SET_BY_THE_PAGE = ("first_replication", "replications", "offset", "conditions", "seeds", "seed_rows")


class Image(NamedTuple):
    parts: dict[str, bytes]
    world: dict[str, Any]


def image_of(table: RoutineTable, longest_assembly: int) -> Image | None:
    assembled = Assembled(table, for_a_page=True)
    if len(assembled.text) > longest_assembly:
        return None
    world = np.zeros(assembled.layout.words, dtype=np.int64)
    for place, limit in limits_of(table).items():
        world[place] = limit
    parts = {
        "code": web_assembly(assembled.text, assembled.entry),
        "cells": np.concatenate([table.cells, assembled.fixed]).tobytes(),
        "conditions": conditions_of(assembled).tobytes(),
        "world": world.tobytes(),
    }
    rings = (assembled.layout.outputs_at + k * words_in(Ring) for k in range(len(table.output_widths)))
    outputs = [
        {"length": at + offset_of(Ring, "length"), "items": at + offset_of(Ring, "items"), "width": width}
        for at, width in zip(rings, table.output_widths, strict=True)
    ]
    places = {name: offset_of(World, name) for name in _SET_BY_THE_PAGE}
    return Image(parts, {"at": places, "outputs": outputs, "rowAt": table.parameters_at, "firstFault": FIRST_FAULT})
