"""Where a routine table's streams, queues and outputs go in the native runtime's memory."""

from itertools import accumulate

from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.table import RoutineTable
from nextevent.compiler.routines.values import Constant
from nextevent.portable import INFINITY
from nextevent.runtime.contract import RECENT_EVENTS
from nextevent.runtime.native.kernel.layout import Layout
from nextevent.runtime.native.kernel.ranked import Ranked
from nextevent.runtime.native.kernel.ring import Ring
from nextevent.runtime.native.kernel.stock import MOST_DRAWS, Stock
from nextevent.runtime.native.kernel.tree import FOREST_WORDS
from nextevent.runtime.native.kernel.world import Happening, World
from nextevent.runtime.native.pointers import words_in


def layout_of(table: RoutineTable, *, tested: bool) -> Layout:
    awake_words = -(-sum(condition.members for condition in table.conditions) // 64)
    summary_words = -(-awake_words // 64) if awake_words > 1 else 0
    rings, ranked = (sum(q.copies for q in table.queues if q.plain == plain) for plain in (True, False))
    width = max(int(bool(table.conditions)), *(len(event.routine.parameters) for event in table.events))
    stream_words = words_in(Stock) + MOST_DRAWS + table.generator.words
    sizes = {
        "awake_at": awake_words,
        "summary_at": summary_words,
        "streams_at": len(table.streams) * stream_words,
        "rings_at": rings * words_in(Ring),
        "ranked_at": ranked * words_in(Ranked),
        "identities_at": FOREST_WORDS * any(queue.searched for queue in table.queues),
        "indexes_at": len(table.matches) * FOREST_WORDS,
        "outputs_at": len(table.output_widths) * words_in(Ring),
        "recent_at": RECENT_EVENTS * words_in(Happening),
        "words": 0,
    }
    starts = dict(zip(sizes, accumulate(sizes.values(), initial=words_in(World) + width), strict=False))
    steps = (step for event in table.events for step in ins.flattened(event.routine.body))
    priorities = [step.priority for step in steps if isinstance(step, ins.Schedule) and step.time]
    return Layout(
        table.generator,
        width,
        any(type(priority) is not Constant or priority.value for priority in priorities),
        table.paired,
        tested,
        late=any(condition.waits_above < INFINITY for condition in table.conditions),
        streams=len(table.streams),
        stream_words=stream_words,
        awake_words=awake_words,
        summary_words=summary_words,
        rings=rings,
        ranked=ranked,
        indexes=len(table.matches),
        **starts,
    )


def queue_places(table: RoutineTable, layout: Layout) -> list[range]:
    """For each queue, where each copy starts. Its first word is its length."""
    unused, places = {True: layout.rings_at, False: layout.ranked_at}, []
    for queue in table.queues:
        start, step = unused[queue.plain], words_in(Ring if queue.plain else Ranked)
        unused[queue.plain] += queue.copies * step
        places.append(range(start, unused[queue.plain], step))
    return places
