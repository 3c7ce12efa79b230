import pytest
import yaml

from helpers import STANDARD_ERRORS, bundled, results
from published import PUBLISHED, compared
from results_schema import assert_fits_schema

# These follow their sources, whose runs end with many unserved.
UNFINISHED = {"appointments", "tie_dye", "treatment_centre"}


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_model_meets_its_source(name):
    found = results(bundled(name), probed=True, illustrated=True)
    assert {label: gap for label, _, _, gap in compared(name, found) if not gap <= STANDARD_ERRORS} == {}
    assert bool(found["warnings"]) == (name in UNFINISHED)
    assert_fits_schema(found)


@pytest.mark.parametrize("name", PUBLISHED)
def test_it_is_short_and_of_blocks_alone(name):
    assert len(bundled(name).splitlines()) <= 40
    assert yaml.safe_load(bundled(name)).keys().isdisjoint({"events", "queues", "tallies"})
