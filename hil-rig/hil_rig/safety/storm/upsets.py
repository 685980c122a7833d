"""What befalls the links, the devices and the daemon itself."""

from gateway.protocols.sci.messages import ReleaseForMaintenance
from gateway.settings.cabinet import CAB_BUS, CabinetSettings, ElementSettings
from gateway.settings.links import UdpBearer
from gateway.times import MS, SECOND
from hil_rig.safety.storm.draws import Dice, Draw, Plan
from hil_rig.scenario.tokens import timed, written


class Upsets:
    """`elements` are those that the run works, whose links and devices are therefore chosen."""

    def __init__(
        self, settings: CabinetSettings, elements: list[ElementSettings], dice: Dice
    ) -> None:
        self._settings = settings
        self._elements = elements
        self._dice = dice
        self._links = [each.link for each in elements] * 3
        self._links += settings.rail.bearers if settings.rail else ()
        wires = [x for each in elements for x in (*each.inputs.values(), *each.outputs.values())]
        wires += [settings.dead_man.output] if settings.dead_man else []
        self._devices = sorted({wire.device for wire in wires})
        self._devices += [CAB_BUS] if settings.cab else []

    def any(self) -> Plan:
        settings, linked, worked = self._settings, bool(self._links), bool(self._elements)
        possible = (
            (self.stall, 0.2, True),
            (self._restart, 0.6, True),
            (self._delay, 1, linked),
            (self._loss, 0.7, linked),
            (self._cut, 0.7, linked),
            (self._hang_up, 0.5, linked),
            (self._disconnect, 0.7, worked),
            (self._maintenance, 0.8, worked),
            (self._lose_device, 0.7, bool(self._devices)),
            (self._bus, 0.5, settings.cab is not None),
            (self._rail, 1, settings.rail is not None),
        )
        return self._dice.weighted(possible, lambda kind: kind[1] * kind[2])[0]()

    def slow_link(self) -> Plan:
        """It is not repaired."""
        if not self._elements:
            return []
        link, by = self._elements[0].link, timed(self._dice.span(50 * MS, 350 * MS))
        return [(0, Draw(f"inject link-delay {written(link)} {by}", "slow links"))]

    def stall(self) -> Plan:
        dice = self._dice
        lasts = dice.span(*dice.choice(((20 * MS, SECOND), (400 * MS, 4 * SECOND))))
        return [(0, Draw(f"stall {timed(lasts)}", "stalls", stalls=True))]

    def _restart(self) -> Plan:
        how = self._dice.choice(("stop", "kill"))
        return self._pair(Draw(f"daemon {how}", "restarts"), "daemon start", 2 * SECOND)

    def _delay(self) -> Plan:
        link, bearer = self._path()
        by = timed(self._dice.span(20 * MS, SECOND))
        return self._fault(f"link-delay {written(link)} {by}{bearer}", "slow links", 20 * SECOND)

    def _loss(self) -> Plan:
        link, bearer = self._path()
        share = self._dice.choice((5, 20, 50))
        words = f"link-loss {written(link)} {share}%{bearer}"
        return self._fault(words, "lossy links", 10 * SECOND)

    def _cut(self) -> Plan:
        link, bearer = self._path()
        return self._fault(f"link-cut {written(link)}{bearer}", "cut links", 6 * SECOND)

    def _hang_up(self) -> Plan:
        link, bearer = self._path()
        if isinstance(self._settings.bearers[link][0], UdpBearer):
            return []
        return [(0, Draw(f"hang-up {written(link)}{bearer}", "hang-ups"))]

    def _disconnect(self) -> Plan:
        name = written(self._dice.choice(self._elements).name)
        return self._pair(Draw(f"disconnect {name}", "disconnects"), f"connect {name}", 2 * SECOND)

    def _maintenance(self) -> Plan:
        element = self._dice.choice(self._elements)
        if not self._settings.links[element.link].dialect.carries(ReleaseForMaintenance):
            return []
        text = f"maintenance {written(element.name)}"
        return [(0, Draw(text, "maintenance releases", commands=element.name))]

    def _lose_device(self) -> Plan:
        device = written(self._dice.choice(self._devices))
        return self._fault(f"dead-device {device}", "lost devices", 3 * SECOND)

    def _bus(self) -> Plan:
        words = self._dice.choice(("bus-cut", "bus-noise 2%"))
        return self._fault(words, "cab bus faults", 3 * SECOND)

    def _rail(self) -> Plan:
        rail, dice = self._settings.rail, self._dice
        assert rail
        block, kind = dice.choice(list(rail.blocks)), dice.choice(("broken", "cracked"))
        words = f"{kind}-rail {written(dice.choice(list(rail.detectors)))} {block}"
        plan = self._fault(words, "rail faults", 3 * SECOND)
        return [*plan, (plan[-1][0] + dice.span(100 * MS, 3 * SECOND), Draw(f"clear {block}"))]

    def _path(self) -> tuple[str, str]:
        """A link, and the words for one of its bearers or for all."""
        link = self._dice.choice(self._links)
        count = len(self._settings.bearers[link])
        one = count > 1 and self._dice.chance(0.4)
        return link, f" {self._dice.randrange(count)}" if one else ""

    def _fault(self, words: str, topic: str, longest: int) -> Plan:
        return self._pair(Draw(f"inject {words}", topic), f"repair {words}", longest)

    def _pair(self, first: Draw, undo: str, longest: int) -> Plan:
        shortest = MS if self._dice.chance(0.2) else longest // 10
        return [(0, first), (self._dice.span(shortest, longest), Draw(undo))]
