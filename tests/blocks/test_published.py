import pytest
import yaml

from helpers import STANDARD_ERRORS, bundled
from published import PUBLISHED, compared


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_model_meets_its_source(name):
    assert {label: gap for label, _, _, gap in compared(name) if not gap <= STANDARD_ERRORS} == {}


@pytest.mark.parametrize("name", PUBLISHED)
def test_it_is_short_and_of_blocks_alone(name):
    assert len(bundled(name).splitlines()) <= 40
    assert yaml.safe_load(bundled(name)).keys().isdisjoint({"events", "queues", "tallies"})
