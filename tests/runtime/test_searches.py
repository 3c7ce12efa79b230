"""Looking through a queue, and conditions that wait for the end of an instant."""

import pytest

from helpers import both_engines, once, problem

JOBS = """
    entities: {{job: {{size: 0, due: 0}}}}
    queues: {{line: {{of: job, order: {order}}}}}
    state: {{found: 0}}
    events:
      start:
        do:
          - add(line, new(job, size=3, due=9))
          - add(line, new(job, size=5, due=2))
          - add(line, new(job, size=4, due=2))
          - found = {asked}
    measures: {{answer: found, left: size(line)}}
"""


@both_engines
@pytest.mark.parametrize(
    ("order", "asked", "answer", "left"),
    [
        ("fifo", "first(line, where=it.size > 3).size", 5, 3),
        ("lifo", "first(line, where=it.size > 3).size", 4, 3),
        ("random", "take(line, where=it.due > 2).size", 3, 2),
        ("fifo", "take(line, lowest=it.due).size", 5, 2),
        ("{lowest: size}", "take(line, lowest=it.due).size", 4, 2),
        ("fifo", "first(line, where=it.size < 5, highest=it.size).size", 4, 3),
        ("fifo", "take(line, where=it.size == 5).size + sum(line, of=it.size)", 12, 2),
        ("fifo", "size(line, where=it.due == 2)", 2, 3),
        ("fifo", "contains(line, where=it.due > 9)", 0, 3),
        ("fifo", "sum(line, of=it.size, where=it.due == 2)", 9, 3),
        ("fifo", "sum(line, of=size(line, as=other, where=other.size < it.size))", 3, 3),
    ],
)
def test_a_search_gives_what_was_asked(order, asked, answer, left, engine):
    assert once(JOBS.format(order=order, asked=asked), engine=engine) == {"answer": answer, "left": left}


@both_engines
def test_finding_nothing_is_an_error(engine):
    assert (
        problem(JOBS.format(order="fifo", asked="first(line, where=it.size > 9).size"), engine=engine).code
        == "none-in-queue"
    )


@both_engines
@pytest.mark.parametrize(
    ("more", "seen"),
    [("", 1), (", late: true, priority: 1", 1), (", late: true, priority: -1", 2), (", late: true, priority: -3", 3)],
)
def test_a_late_condition_lets_the_higher_priorities_of_its_instant_go_first(more, seen, engine):
    model = f"""
        state: {{came: 0, seen: 0}}
        events:
          start:
            schedule:
              - {{event: come, after: 1}}
              - {{event: come, after: 1}}
              - {{event: come, after: 1, priority: -2}}
              - {{event: come, after: 2}}
          come: {{do: [came += 1]}}
          look: {{when: came > 0 and seen == 0, do: [seen = came]{more}}}
        measures: {{answer: seen}}
    """
    assert once(model, engine=engine)["answer"] == seen
