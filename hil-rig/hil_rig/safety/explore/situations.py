"""Every way in which an element's inputs and output devices can stand.

A set of situations is an integer with one bit for each, so the search handles thousands at once.
"""

from abc import abstractmethod
from collections import abc, defaultdict
from itertools import product
from typing import Any, NamedTuple, TypeVar

from hil_rig.safety.explore.outcomes import Levels, Refused
from hil_rig.safety.explore.stand_ins import Guesses

MOST_INPUTS = 14
Key = TypeVar("Key", bound=abc.Hashable)
Result = TypeVar("Result")
Run = abc.Callable[[frozenset[str]], abc.Sequence[Result]]
"""Given the outputs that are dead, runs an element and gives what can come of it."""


class Channels(NamedTuple):
    """The channels of one element, and those that each of its devices carries."""

    inputs: tuple[str, ...]
    outputs: frozenset[str]
    devices: frozenset[tuple[frozenset[str], frozenset[str]]]

    def only(self, inputs: tuple[str, ...] | None, outputs: tuple[str, ...] | None) -> "Channels":
        """Those of one part. None keeps all."""
        ins = self.inputs if inputs is None else inputs
        outs = self.outputs if outputs is None else frozenset(outputs)
        devices = ((read.intersection(ins), driven & outs) for read, driven in self.devices)
        return Channels(ins, outs, frozenset(device for device in devices if any(device)))


class Follower(NamedTuple):
    """A contact that is taken to move with another, in the same sense or the opposite."""

    name: str
    leader: str
    same: bool

    def follows(self, levels: Levels) -> bool:
        mine, its = levels[self.name], levels[self.leader]
        return None in (mine, its) or (mine is its) is self.same


class Situation(NamedTuple):
    levels: dict[str, bool | None]
    dead: frozenset[str]
    """The outputs that cannot be driven."""

    def distance(self, other: "Situation") -> int:
        changed = sum(level is not other.levels[name] for name, level in self.levels.items())
        return changed + len(self.dead ^ other.dead)


class Situations:
    def __init__(self, channels: Channels, followers: abc.Collection[Follower] = ()) -> None:
        if len(channels.inputs) > MOST_INPUTS:
            raise Refused(f"it has {len(channels.inputs)} inputs, and the limit is {MOST_INPUTS}")
        possible = (
            Situation(dict(zip(channels.inputs, levels, strict=True)), dead)
            for unknown, dead in losses_of(channels)
            for levels in product(
                *((None,) if name in unknown else (False, True) for name in channels.inputs)
            )
        )
        self._number([x for x in possible if all(each.follows(x.levels) for each in followers)])

    def _number(self, situations: list[Situation]) -> None:
        self.each = situations
        self.all = (1 << len(self.each)) - 1
        self.start = 1 << (len(self.each) - 1)
        """Before any device has answered."""
        self.plain = self.each[0]
        """Everything works, and as few contacts as can be are made."""
        self.by_dead = self.sorted_by(lambda each: each.dead)
        self.by_level = {name: self._by_level(name) for name in self.each[0].levels}
        self.with_level: dict[object, int] = defaultdict(int)
        for by_level in self.by_level.values():
            for level, where in by_level.items():
                self.with_level[level] |= where

    def sorted_by(self, key: abc.Callable[[Situation], Key]) -> dict[Key, int]:
        groups: dict[Key, bytearray] = defaultdict(lambda: bytearray(len(self.each) // 8 + 1))
        for n, each in enumerate(self.each):
            groups[key(each)][n >> 3] |= 1 << (n & 7)
        return {found: int.from_bytes(bits, "little") for found, bits in groups.items()}

    def in_words(self, before: Situation, after: Situation) -> str | None:
        """A change, unless it is one of contacts."""
        return None

    def among(self, where: int) -> list[Situation]:
        return [self.each[n] for n, bit in enumerate(reversed(f"{where:b}")) if bit == "1"]

    def nearest(self, where: int, other: Situation) -> Situation:
        return min(self.among(where), key=other.distance)

    def only(self, situation: Situation) -> int:
        return 1 << self.each.index(situation)

    def meter(self, kept: abc.Container[str], *, guess: bool) -> "Meter":
        """`kept` names what may not be forgotten."""
        return Metered(self, guess=guess)

    def _by_level(self, name: str) -> dict[bool | None, int]:
        return self.sorted_by(lambda each: each.levels[name])


class Doings(Situations):
    """In place of contacts: every mix of what some stand-ins may do, each told by a sentence.

    They come as the inputs do, so only those that a step asks about multiply its runs.
    """

    def __init__(self, choices: abc.Mapping[str, abc.Mapping[Any, str]]) -> None:
        """The first of each is the ordinary one. The search starts from the last."""
        self._choices = choices
        mixes = product(*choices.values())
        self._number([Situation(dict(zip(choices, x, strict=True)), frozenset()) for x in mixes])

    def in_words(self, before: Situation, after: Situation) -> str:
        since = self.each[0] if before is self.each[-1] else before
        changed = ((x, now) for x, now in after.levels.items() if now != since.levels[x])
        text = "; ".join(self._choices[name][now] for name, now in changed)
        return text[:1].upper() + text[1:] or "The gateway goes on"


def down(needs: abc.Iterable[tuple[str, bool]], levels: Levels) -> bool:
    return all(levels[name] is (not level) for name, level in needs)


def losses_of(channels: Channels) -> list[tuple[frozenset[str], frozenset[str]]]:
    """Which inputs are unknown and which outputs dead, from none to all."""
    nothing: frozenset[str] = frozenset()
    everything = frozenset(channels.inputs), channels.outputs
    # All outputs alone is the dead-man; a device's inputs are lost a moment before its outputs.
    losses = [(nothing, nothing), (nothing, channels.outputs)]
    losses += [(frozenset({name}), nothing) for name in channels.inputs]
    devices = sorted(channels.devices, key=lambda device: [sorted(side) for side in device])
    for inputs, outputs in *devices, everything:
        losses += [(inputs, nothing), (inputs, outputs)]
    return [*(loss for loss in dict.fromkeys(losses) if loss != everything), everything]


class Meter(abc.Mapping[str, bool | None]):
    """Contacts that note what the element asks of them.

    Every situation that gives the same answers would have had the same outcome, and needs no run.
    """

    guesses: Guesses

    @abstractmethod
    def sort(
        self, key: abc.Hashable, run: Run[Result], where: int, *, by_dead: bool
    ) -> list[tuple[Result, int]]:
        """Each result, and in which of the situations `where`. One key is always the same run."""

    @abstractmethod
    def has(self, level: object) -> bool:
        """Whether any contact stands so."""

    def values(self) -> abc.ValuesView[bool | None]:
        return _Values(self)


class Metered(Meter):
    """The contacts of one listed situation after another."""

    def __init__(self, situations: Situations, *, guess: bool = False) -> None:
        self._situations, self.guesses = situations, Guesses(guess)
        self._results: dict[abc.Hashable, dict[Any, int]] = defaultdict(lambda: defaultdict(int))
        self._uncovered: dict[abc.Hashable, int] = {}
        self._levels: Levels = {}
        self._read: set[str] = set()
        self._sought: set[object] = set()
        self._read_all = False
        self._number = 0

    def sort(
        self, key: abc.Hashable, run: Run[Result], where: int, *, by_dead: bool
    ) -> list[tuple[Result, int]]:
        results = self._results[key]
        uncovered = self._uncovered.get(key, self._situations.all)
        while left := where & uncovered:
            dead = self.set(left.bit_length() - 1).dead
            found = run(dead)
            alike = self.alike(uncovered & self._situations.by_dead[dead] if by_dead else uncovered)
            for result in found:
                results[result] |= alike
            uncovered ^= alike
        self._uncovered[key] = uncovered
        return [(result, both) for result, there in results.items() if (both := there & where)]

    def set(self, number: int) -> Situation:
        situation = self._situations.each[number]
        self._number, self._levels = number, situation.levels
        self._read, self._sought, self._read_all = set(), set(), False
        return situation

    def alike(self, among: int) -> int:
        if self._read_all:
            return 1 << self._number
        for name in self._read:
            among &= self._situations.by_level[name][self._levels[name]]
        for level in self._sought:
            having = self._situations.with_level[level]
            among &= having if level in self._levels.values() else ~having
        return among

    def has(self, level: object) -> bool:
        self._sought.add(level)
        return level in self._levels.values()

    def __getitem__(self, name: str) -> bool | None:
        level = self._levels[name]
        self._read.add(name)
        return level

    def __iter__(self) -> abc.Iterator[str]:
        return iter(self._levels)

    def __len__(self) -> int:
        return len(self._levels)

    def items(self) -> abc.ItemsView[str, bool | None]:
        self._read_all = True
        return self._levels.items()


class _Values(abc.ValuesView[bool | None]):
    _mapping: Meter

    def __contains__(self, level: object) -> bool:
        return self._mapping.has(level)
