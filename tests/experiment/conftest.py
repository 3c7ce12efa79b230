import pytest


@pytest.fixture(autouse=True)
def never_out_of_time(monkeypatch):
    """A slow machine must do the same work."""
    monkeypatch.setattr("nextevent.experiment.choosing.effort.monotonic", lambda: 0.0)
