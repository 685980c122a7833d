"""A sound cabinet, and ways to spoil it."""

import pytest

from gateway.config.load import load
from gateway.problems import ConfigError

CABINET = """\
version: 1
cabinet: north-throat

io:
  plant: {driver: wire, socket: plant.sock}

links:
  ixl:
    type: rasta
    interlocking: IXL_NORTH
    local_id: 0x61
    remote_id: 0x60
    channels:
      - {local: "127.0.0.1:8888", remote: "127.0.0.1:9998"}

points:
  W21:
    type: mj81-parallel      # a shipped type
    link: ixl
    normal_is: right
    move_timeout: 3s
    outputs: {WR_N: plant/WR_N, WR_R: plant/WR_R, WLR: plant/WLR, pMCR: plant/pMCR, fMCR: plant/fMCR}
    inputs: {WR_N: plant/WR_N, WR_R: plant/WR_R, WLR: plant/WLR, pMCR: plant/pMCR, fMCR: plant/fMCR,
             pNKR: plant/pNKR, pRKR: plant/pRKR, fNKR: plant/fNKR, fRKR: plant/fRKR}

signals:
  S1:
    type: three-aspect
    link: ixl
    outputs: {yellow: plant/yellow, green: plant/green}
    inputs: {red: plant/red, yellow: plant/yellow, green: plant/green}
"""  # noqa: E501


def edited(text, *changes):
    """The text with the first occurrence of each (old, new) replaced."""
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def loaded(folder, content):
    path = folder / "north.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load(path)


def errors(folder, content):
    with pytest.raises(ConfigError) as caught:
        loaded(folder, content)
    return str(caught.value).replace(f"{folder}/", "").splitlines()
