"""The manual sends its reader only to files that exist."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture(scope="module")
def paths():
    folders = "gateway", "drivers", "hil-rig", "tests"
    found = (x for folder in folders for x in (ROOT / folder, *(ROOT / folder).rglob("*")))
    return [f"{x}{'/' * x.is_dir()}" for x in found if "__pycache__" not in x.parts]


@pytest.mark.parametrize("page", PAGES, ids=lambda x: x.name)
def test_every_source_file_that_a_page_names_exists(page, paths):
    ending = r"\.py|\.js|/" if page.name == "architecture.md" else r"\.py|\.js"
    named = set(re.findall(rf"`([\w/-]+(?:{ending}))`", page.read_text()))
    assert {name for name in named if not any(x.endswith(f"/{name}") for x in paths)} == set()
