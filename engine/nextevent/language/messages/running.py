"""Clusters, and work that is unfinished."""

from nextevent.language.messages.message import Message, warning

MESSAGES = {
    "other-shape": Message(
        "these values are not allowed, or change the form of the model", "Run it with nextevent itself."
    ),
    "no-dask": Message(
        "a cluster needs Dask, which {state}",
        'In the project: `pip install ".[cluster]"`, or the same with `uv tool` or `pipx`.',
    ),
    "no-cluster": Message("the cluster cannot be used: {reason}"),
    "no-cluster: other Dask": Message(
        "the cluster cannot be used: {who} has Dask {theirs}, and this computer has {ours}",
        "Install the same version everywhere. Here, that would be `pip install distributed=={theirs}`.",
    ),
    "cluster-failed": Message("the cluster failed: {reason}"),
    "other-arithmetic": warning(
        "a worker's C library rounds differently from this computer's",
        "The estimates are as sound as ever, but another run may not repeat them to the last digit.",
    ),
    "cannot-resume": Message(
        "the work kept here is of another study: there is a change in {changed}",
        "Undo the change, or leave out `--resume` to start afresh. The kept work stays until you delete it.",
    ),
    "work-not-kept": warning("finished work cannot be kept here: {reason}", "The study goes on, and will try again."),
    "partial": warning(
        "these results are partial: the study was stopped with {done} of {wanted} made{missing}",
        "Run it again with `--resume` to complete it.",
    ),
}
