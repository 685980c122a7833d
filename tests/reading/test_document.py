import os

import pytest

from gateway.config.load import load
from gateway.problems import ConfigError
from tests.config.files import CABINET, edited, errors, loaded


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "comment"),
    [
        ("utf-8-sig", "선로전환기"),
        ("utf-16", "선로전환기"),
        ("utf-16-le", "선로전환기"),
        ("utf-16-be", "선로전환기"),
        ("cp949", "똠방각하 \uad71 선로전환기"),
        ("cp1252", "Weiche Süd… debounce: 1ms"),
        ("utf-8", "next line\x85    debounce: 1ms\u2028    break_delay: 1ms"),
    ],
)
def test_however_it_was_saved_it_reads_the_same(tmp_path, encoding, comment, newline):
    text = edited(CABINET, ("a shipped type", comment)).replace("\n", newline)
    assert loaded(tmp_path, text.encode(encoding)) == loaded(tmp_path, CABINET)


def test_a_no_break_space_is_a_space(tmp_path):
    assert loaded(tmp_path, CABINET.replace(" ", "\xa0")) == loaded(tmp_path, CABINET)


@pytest.mark.parametrize("name", ["Süd".encode("cp1252"), "치".encode("cp949")])
def test_a_value_in_a_code_page_is_not_guessed(tmp_path, name):
    data = CABINET.encode().replace(b"north-throat", name) + "# 북쪽".encode("cp949")
    assert errors(tmp_path, data) == [
        "north.yaml:2: cabinet holds bytes that are not text; save the file as UTF-8"
    ]


REFUSED = {
    "1: the file is empty": "# nothing\n---\n",
    "1: the file must hold keys": "- a\n",
    "1: the file is larger than": "#" * (1024 * 1024 + 1),
    "1: nested deeper than": "[" * 100,
    "1: more than the limit of 50000": "[" + "a," * 60_000 + "]",
    "2: *a is an alias": "version: &a [1]\ncabinet: *a\n",
    "2: cabinet has a YAML tag": "version: 1\ncabinet: !!binary abcd\n",
    "2: cabinet holds the invisible character U+200B": "version: 1\ncabinet: a\u200bb\n",
    "3: a key holds the invisible character U+3000": "version: 1\nio:\n\u3000a: b\n",
    "3: a second YAML document": "version: 1\n---\ncabinet: a\n",
    "1: this line is a Markdown fence": "```yaml\nversion: 1\n```\n",
    "3: a tab indents this line": "version: 1\nio:\n\ta: b\n",
    "2: not valid YAML": "version: 1\nio: {a: b\n\nlinks:\n",
    "2: a key must be a single value": "version: 1\n[a]: b\n",
}


@pytest.mark.parametrize("start", REFUSED)
def test_a_file_that_cannot_be_read_gets_one_cause(tmp_path, start):
    (message,) = errors(tmp_path, REFUSED[start])
    assert message.startswith(f"north.yaml:{start}")


@pytest.mark.parametrize(
    ("make", "cause"), [(str, "No such file"), (os.mkdir, "Is a directory"), (os.mkfifo, "a pipe")]
)
def test_only_a_regular_file_is_read(tmp_path, make, cause):
    make(tmp_path / "north.yaml")
    with pytest.raises(ConfigError, match=cause):
        load(tmp_path / "north.yaml")
