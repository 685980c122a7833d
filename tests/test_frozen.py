"""`frozen` is held against the dataclass that it stands for."""

import copy
import pickle
from dataclasses import FrozenInstanceError, asdict, dataclass, field, replace
from itertools import product

import pytest

from gateway.frozen import frozen
from gateway.protocols.sci.messages import Cancel, MovePoint, Position, VersionAnswer


def kinds(decorate):
    @decorate
    class Empty:
        pass

    @decorate
    class One:
        a: int

    @decorate
    class Twin:
        a: int

    @decorate
    class Many:
        a: int
        b: str = "b"
        aside: int = field(default=0, compare=False)
        hidden: int = field(default=0, repr=False)

        def __post_init__(self):
            if self.a < 0:
                raise ValueError("negative")

    return Empty, One, Twin, Many


def samples(decorate):
    empty, one, twin, many = kinds(decorate)
    few = [empty(), empty(), one(1), one(a=1), one(2), twin(1), (), (1,), 1, None]
    return [*few, many(1), many(1, "b"), many(1, "c"), many(1, aside=1), many(1, hidden=1)]


def test_values_compare_hash_and_show_as_dataclasses_do():
    def seen(values):
        pairs = [(a == b, a != b, len({a, b})) for a, b in product(values, repeat=2)]
        return pairs, [(repr(x), bool(x), getattr(x, "__match_args__", None)) for x in values]

    assert seen(samples(frozen)) == seen(samples(dataclass(frozen=True, slots=True)))


def test_a_value_cannot_be_changed_and_says_so_to_the_searches():
    value = MovePoint(Position.LEFT)
    with pytest.raises(FrozenInstanceError):
        value.position = Position.RIGHT
    with pytest.raises(FrozenInstanceError):
        del value.position
    assert MovePoint.__dataclass_params__.frozen
    assert not hasattr(value, "__dict__")


def test_arguments_are_checked():
    *_, many = kinds(frozen)
    assert asdict(replace(many(1), b="c")) == {"a": 1, "b": "c", "aside": 0, "hidden": 0}
    with pytest.raises(ValueError, match="negative"):
        replace(many(1), a=-1)
    with pytest.raises(TypeError, match=r"Many.__init__\(\) missing 1 required"):
        many()


def test_a_default_cannot_slip_to_another_field():
    with pytest.raises(TypeError, match="without a default follows"):

        @frozen
        class Slipped:
            a: int = 1
            b: int


@pytest.mark.parametrize("value", [Cancel(), MovePoint(Position.LEFT), VersionAnswer(True, 1)])
def test_a_value_can_be_copied_and_pickled(value):
    assert copy.deepcopy(value) == pickle.loads(pickle.dumps(value)) == value
