"""A point on a table, whose contacts are worked by hand."""

from dataclasses import replace

from gateway.cabinet.alarms import in_words
from gateway.elements.point.behaviour import Point
from gateway.elements.point.design import End
from tests.elements.by_hand import ByHand
from tests.sites import design

MJ81 = design("mj81-parallel")
TONGUE, FROG = MJ81.machines
LENIENT = replace(MJ81, machines=(TONGUE, replace(FROG, crucial=False)))
POLARITY = design("ns", "WR WLR")
UP = {"WLR": 1, "pMCR": 1, "fMCR": 1}
TRAVEL = 3000
DOWN = dict.fromkeys(UP, 0)
STAGES = {
    "commanded": {},
    "unlocked": UP,
    "moving": {"WR_N": 0, "WR_R": 1, "pNKR": 0, "fNKR": 0},
    "arrived": {"pRKR": 1, "fRKR": 1},
    "locked": DOWN,
}


class Table(ByHand):
    def move(self, end):
        self.element.move(end, self.now)

    @property
    def failures(self):
        return [cause for cause, _ in self.take_failures()]

    def take_failures(self):
        return [(in_words(cause), unable) for cause, unable in self.element.take_failures()]


def mj81(stage=None, kind=MJ81, also=""):
    """An MJ81 lying normal or, with a stage, that far into a throw to reverse."""
    table = Table(Point(kind), f"WR_N pNKR fNKR {also}")
    if stage:
        table.move(End.REVERSE)
        for name in list(STAGES)[: list(STAGES).index(stage) + 1]:
            table.wait(TRAVEL * (name == "arrived"))
            table.set(**STAGES[name])
    return table
