"""That a signal shows no more than is commanded, as seen from its telegrams and wires alone."""

from gateway.elements.signal.design import Aspect, Luminosity, SignalDesign
from gateway.times import spoken
from hil_rig.kinds.signal.explore.head.commanded import Commanded
from hil_rig.kinds.signal.explore.head.facts import SignalFacts, SignalNews, worked
from hil_rig.kinds.signal.explore.head.lamps import LampMotion
from hil_rig.kinds.signal.explore.head.pictures import HeadReadings, between, obey_time
from hil_rig.kinds.signal.explore.head.strays import check_drop, helps
from hil_rig.kinds.signal.readings import Lamps, Reading
from hil_rig.safety.explore.outcomes import JUST, Breach
from hil_rig.safety.rules import Rule


class SignalWatch(Commanded):
    def __init__(self, design: SignalDesign, readings: HeadReadings) -> None:
        super().__init__(design, readings)
        self._linked = self._dark = False
        self._former = readings.limit(self._order)  # what may linger on the way down
        self._lamps = LampMotion(design)
        self._dark_has_cause = False  # a lamp has proved unfed while the dark relay was fed
        self._overtaken = False  # by a stricter command, which the head is about to be given
        self._obey_by: int | None = None

    def show(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        self._linked, self._order, self._dark = True, aspect, dark
        self._overtaken = False

    def allow(self, aspect: Aspect, now: int, *, dark: bool) -> None:
        limit = self._readings.limit
        self._overtaken = self._overtaken or not limit(self._order).within(limit(aspect))

    def sensed(self, now: int) -> None:
        """A shared relay shows that a commanded lamp is dead only once the relays rest."""
        commanded = self._lamps.fed and self._lamps.fed == worked(self._order)
        if self._design.head_proof and commanded and self._obey_by is not None:
            self._obey_by = now + (obey_time(self._design) + JUST)

    def dim(self, level: Luminosity, now: int) -> None:
        self._linked = True

    def link_lost(self, now: int) -> None:
        self._linked, self._order, self._dark = False, self._design.aspects[0], False

    def heeds(self, news: SignalNews) -> bool:
        """Whether a stray lamp is certain, in a head that has nothing to cut it with."""
        return not (self._design.dark_coil or self._design.isolator or news.doubts)

    def check(
        self, facts: SignalFacts, outputs: frozenset[str], exposed: bool | None, now: int
    ) -> None:
        design, lamps = self._design, self._lamps
        if self._lapse(facts.cut_off):
            self._dark = False
        before, isolator_was_on = lamps.fed, lamps.isolator_on
        unfed = lamps.follow(facts, outputs, now)
        fed, proving = lamps.fed, facts.proving or frozenset()
        self._dark_has_cause = design.dark_coil in outputs and (self._dark_has_cause or bool(unfed))
        needless = outputs - {design.dark_coil} if self._dark_has_cause else outputs
        if facts.cut_off and (outputs if facts.dark_is_dead else needless):
            raise Breach(Rule.ASPECT, "an output stays on although a channel is lost")
        all_down = facts.isolator_down and facts.lamp_relays_down
        if design.isolator and lamps.isolator_on and not isolator_was_on and not all_down:
            text = f"{design.isolator.coil} picks, with a relay not proven down"
            raise Breach(Rule.WELDED, text)
        self._overtaken = self._overtaken and self._order is not design.stop
        dropped = exposed and before - fed and not (facts.cut_off or self._overtaken)
        if dropped and before == worked(self._order) <= proving:
            strays = unfed.difference(lamps.going, before)
            check_drop(design, self._readings, strays, proving, before, fed)
        self._check_pictures(proving, unfed, picked=bool(fed - before))
        self._check_obeys(needless, proving, unfed, now)

    def _check_pictures(self, proving: Lamps, unfed: Lamps, *, picked: bool) -> None:
        """On the way down the former aspect may linger, but nothing less restrictive than it."""
        read, limit = self._readings.glimpsed, self._readings.limit(self._order)
        design, fed = self._design, self._lamps.fed
        # A shared relay cannot show at once that one of two lamps is dead: see `_check_obeys`.
        pictures = [
            *self._fed_pictures(fed if design.head_proof and not picked else proving),
            *between(self._lamps.fed, frozenset(self._lamps.going)),
        ]
        over = self._over(pictures)
        is_down = not over and self._lamps.fed.issubset(self._order.lamps)
        if is_down or self._former.within(limit):
            self._former = limit
        if picked and helps(self._design, self._readings, self._lamps.fed, unfed):
            self._former = Reading(*map(max, self._former, read(self._lamps.fed)))
            # The stray has ended the command, unless it is a flash that has failed to end.
            if over or design.flasher or not self._may_flash():
                self._order = design.stop
            picked = False
        for picture in over:
            if picked or not read(picture).within(self._former):
                raise self._too_much(self._words(picture))

    def _check_obeys(self, outputs: frozenset[str], proving: Lamps, unfed: Lamps, now: int) -> None:
        over = self._over(self._fed_pictures(proving))
        if self._dark_has_cause or helps(self._design, self._readings, self._lamps.fed, unfed):
            over, outputs = [], outputs - {lamp.coil for lamp in self._lamps.fed}
        unasked = outputs if not self._linked else outputs & {self._design.dark_coil}
        allowed = obey_time(self._design)
        if not over and (self._dark or not unasked):
            self._obey_by = None
        elif self._obey_by is None:
            self._obey_by = now + (allowed + JUST)
        elif now >= self._obey_by:
            text = self._words(over[0]) if over else f"{', '.join(sorted(unasked))} is on unasked"
            late = f", still after {spoken(allowed)}" if allowed else ""
            raise self._too_much(text + late)

    def _fed_pictures(self, proving: Lamps) -> list[Lamps]:
        """A lamp that is fed and does not prove may be burning, late or dead."""
        if not self._lamps.fed:
            return [frozenset(lamp for lamp in self._design.lamps if lamp.coil is None)]
        return list(between(self._lamps.fed & proving, self._lamps.fed - proving))

    def _over(self, pictures: list[Lamps]) -> list[Lamps]:
        limit = self._readings.limit(self._order)
        return [each for each in pictures if not self._readings.glimpsed(each).within(limit)]

    def _too_much(self, text: str) -> Breach:
        return Breach(Rule.LINK if self._lamps.fed and not self._linked else Rule.ASPECT, text)

    def _words(self, picture: Lamps) -> str:
        lamps = " and ".join(x.coil or x.name for x in self._design.lamps if x in picture)
        reads = self._readings.name(
            self._readings.glimpsed(picture), self._readings.limit(self._order)
        )
        order = f"{self._order.name} (code {self._order.code[0]:#04x})"
        return f"a driver can see {lamps}, which reads {reads}, where {order} is in force"
