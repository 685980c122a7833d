from dataclasses import replace
from html.parser import HTMLParser

import pytest

from hil_rig.report.html import write_html
from tests.hil_rig.report.results import BROKEN, FAILED, LATE, PASSED, SKIPPED, TRACE


class Page(HTMLParser):
    def __init__(self, folder, *results):
        super().__init__()
        self.tags, self.texts = [], []
        write_html(results, folder / "report.html")
        self.feed((folder / "report.html").read_text(encoding="utf-8"))
        self.text = "".join(self.texts)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, name):
        return [attributes[name] for _, attributes in self.tags if name in attributes]


@pytest.mark.parametrize(
    ("results", "headline"),
    [
        ([PASSED], "✓ Passed: 1 of 1 scenario passed"),
        ([PASSED, SKIPPED], "○ Incomplete: 1 of 2 scenarios passed, 1 skipped"),
        ([PASSED, BROKEN], "! Incomplete: 1 of 2 scenarios passed, 1 in error"),
        ([BROKEN, FAILED], "✗ Failed: 0 of 2 scenarios passed, 1 failed, 1 in error"),
        ([], "○ No scenario was run"),
    ],
)
def test_only_a_run_in_which_all_passed_is_called_passed(tmp_path, results, headline):
    assert headline in Page(tmp_path, *results).texts


def test_the_first_failure_is_named_and_marked_in_its_diagram(tmp_path):
    page = Page(tmp_path, PASSED, FAILED)
    assert "First failure. Step 2, line 6: expect position W1 reverse\ntoo late" in page.text
    assert page.texts.count("✗ step 2 failed: expect position W1 reverse") == 1
    assert [tag for tag, keys in page.tags if keys.get("class") == "failure"] == ["path", "tr"]


def test_a_diagram_has_the_coils_contacts_and_telegrams_of_the_elements_at_work(tmp_path):
    page = Page(tmp_path, PASSED)
    assert {"coil WLR", "contact WLR", "move reverse", "no end position"} <= set(page.texts)
    assert "contact red" not in page.texts
    assert "no coil or contact changes: S9." in page.text


def test_an_element_that_a_step_names_is_drawn_though_nothing_changes(tmp_path):
    watched = replace(FAILED, steps=(replace(LATE, text="expect aspect S9 proceed"),))
    assert "contact red" in Page(tmp_path, watched).texts


def test_a_run_without_a_trace_says_why(tmp_path):
    page = Page(tmp_path, BROKEN, SKIPPED)
    assert {"the port is taken", "no such hand"} <= set(page.texts)
    assert "svg" not in dict(page.tags)


def test_it_needs_no_other_file_and_its_links_lead_somewhere(tmp_path):
    page = Page(tmp_path, PASSED, FAILED, SKIPPED, BROKEN)
    assert {f"#{name}" for name in page.values("id")} == set(page.values("href"))
    assert not page.values("src")
    assert "url(" not in page.text
    assert "@import" not in page.text


def test_users_text_stays_text(tmp_path):
    odd = '</title></svg><b x="1">&amp;\udc80'
    trace = replace(
        TRACE,
        initial=(replace(TRACE.initial[0], element=odd, name=odd),),
        edges=(),
        telegrams=(replace(TRACE.telegrams[0], element=odd, text=odd),),
    )
    texts = dict.fromkeys(("title", "file", "cabinet", "bench", "message"), odd)
    step = replace(LATE, text=odd, message=odd)
    failed = replace(FAILED, **texts, steps=(step,), trace=trace, log=(odd,))
    page = Page(tmp_path, failed, replace(BROKEN, **texts))
    assert "b" not in dict(page.tags)
    assert odd[:-1] + r"\udc80" in page.texts


def test_a_long_log_keeps_its_end_and_says_so(tmp_path):
    page = Page(tmp_path, replace(FAILED, log=tuple(f"line {n};" for n in range(500))))
    assert "the last 200 of 500 lines" in page.text
    assert "line 499;" in page.text
    assert "line 299;" not in page.text
