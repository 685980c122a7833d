"""Cabinet files for the bench's own tests."""

from gateway.reading.shipped import ETC

EXAMPLE = ETC / "north-throat.yaml"


def quick_example(folder):
    """The example with short time-outs, and so with machines that travel in about a second."""
    text = EXAMPLE.read_text().replace("move_timeout: 8s", "move_timeout: 3s")
    config = folder / EXAMPLE.name
    config.write_text(text.replace("type: ns\n", "type: ns\n    move_timeout: 3s\n"))
    return config
