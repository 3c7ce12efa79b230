import re

import pytest

from helpers import results
from manual import BLOCK, PAGES, ROOT, with_examples_run
from nextevent.blocks.library import bundled, offered_types
from nextevent.language.expressions.functions import FUNCTIONS

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_the_examples_print_what_the_page_shows(page):
    text = page.read_text(encoding="utf-8")
    assert with_examples_run(text) == text


@each_page
def test_links_lead_somewhere(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text("utf-8"))):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if heading:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


def test_the_reference_names_every_function():
    reference = "".join(page.read_text(encoding="utf-8") for page in ROOT.glob("spec/*.md"))
    assert [name for name in FUNCTIONS if not re.search(rf"`[^`]*\b{name}\b[^`]*`", reference)] == []


@pytest.mark.parametrize("name", offered_types())
def test_the_manual_names_every_setting_and_measure_of_a_block(name):
    manual, document = (ROOT / "docs/block-reference.md").read_text(encoding="utf-8"), bundled(name).document
    names = [key.text for section in ("settings", "measures") for key, _ in document[section].pairs()]
    assert [each for each in names if not re.search(rf"`{each.removesuffix('_of')}(_of)?\b", manual)] == []


RECIPES = {found[3]: found[4] for found in BLOCK.finditer((ROOT / "docs/recipes.md").read_text(encoding="utf-8"))}


@pytest.mark.parametrize("name", RECIPES)
def test_a_recipe_runs_with_no_warning(name):
    assert [each["message"] for each in results(RECIPES[name])["warnings"]] == []
