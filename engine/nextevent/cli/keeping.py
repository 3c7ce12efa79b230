"""When `run` keeps a study's finished work, and what it says of that."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from nextevent.cli.options import note, warn
from nextevent.experiment.planning.study import Study
from nextevent.experiment.running.journal import Journal
from nextevent.language.problems import RunError

# Any other error in a run is the model's, and would only happen again.
WORTH_ANOTHER_TRY = ("cannot-write", "cluster-failed", "out-of-memory")


@contextmanager
def keeping(study: Study, home: Path, *, resume: bool) -> Iterator[Journal]:
    """Finished work stays on disk until every file has been written."""
    journal = Journal(study, home, lambda problem: warn([problem]))
    if resume:
        journal.refuse_if_changed()
    if journal.saved:
        note(f"this goes on from the work kept in {home}.")
    elif resume:
        note("no work was kept, so this starts afresh.")
    try:
        yield journal
    except BaseException as error:
        if isinstance(error, RunError) and error.problems[0].code not in WORTH_ANOTHER_TRY:
            journal.discard()
            raise
        journal.save()
        if journal.saved:
            note(f"finished work is kept in {home}. The same command with --resume goes on from there.")
        raise
    journal.discard()
