"""A type file near the limits of size takes no longer than its length warrants."""

from time import process_time

import pytest

from gateway.config.load import load
from gateway.problems import ConfigError
from tests.sites import element, site

MACHINES, LAMPS = range(2000), range(150)


def names(prefix, numbers):
    return f"[{', '.join(f'{prefix}{n}' for n in numbers)}]"


POINT = [
    "direction: {normal: {coil: a, up: a}, reverse: {coil: b, up: b}}",
    "stagger: 1ms",
    f"serves: {{normal: {names('n', MACHINES)}}}",
    "machines:",
    *(
        f"  m{n}: {{normal: n{n}, reverse: r{n}, trailed: t, contactor: {{coil: c{n}, up: c{n}}}}}"
        for n in MACHINES
    ),
]
SIGNAL = [
    "lamps:",
    *(f"  r{n}: {{proof: r{n}}}\n  g{n}: {{proof: g{n}, coil: g{n}}}" for n in LAMPS),
    "aspects:",
    f"  stop: {{code: 1, lamps: {names('r', LAMPS)}}}",
    *(
        f"  a{k}: {{code: {k + 8}, fallback: stop, lamps: {names('g', {*LAMPS} - {k})}}}"
        for k in range(63)
    ),
]


@pytest.mark.parametrize(("kind", "lines"), [("ns", POINT), ("three-aspect", SIGNAL)])
def test_it_is_read_in_a_moment(tmp_path, kind, lines):
    (tmp_path / "own.yaml").write_text("\n".join(["version: 1", *lines]))
    path, began = site(tmp_path, E=element(kind, type="own.yaml")), process_time()
    with pytest.raises(ConfigError) as caught:
        load(path)
    assert process_time() - began < 4
    assert {problem.file for problem in caught.value.problems} == {str(path)}  # only its wiring
