"""One module, as the gateway sees it: frames and the time in, frames and news out. No I/O.

    RESTING -> SETTING_UP -> STARTING -> PROVING -> WORKING, and from each back to RESTING

An output is sent on only in WORKING, after the module has answered the start command. So in a
queue of stale frames no start stands before an "on", and a module whose watch has run out, and
which has therefore left operational, takes none of them.
"""

from dataclasses import dataclass
from enum import Enum, auto

from drivers.canopen import frames, setup
from drivers.canopen.frames import Abort, Command, Frame, Request, State
from drivers.canopen.plan import MS, Plan, in_place
from drivers.canopen.setup import Dialogue, UnfitError

REST = 100 * MS


@dataclass(frozen=True, slots=True)
class Sensed:
    levels: dict[str, bool]


@dataclass(frozen=True, slots=True)
class Lost:
    cause: str


Effect = Frame | Sensed | Lost


class Phase(Enum):
    RESTING = auto()
    SETTING_UP = auto()
    STARTING = auto()
    """Told to start; its heartbeat has yet to say operational."""
    PROVING = auto()
    """Operational; its health and inputs are being read for the first time."""
    WORKING = auto()


_BEATING = (Phase.STARTING, Phase.PROVING, Phase.WORKING)


class Module:
    """`tick` must be called several times in each heartbeat period."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self._effects: list[Effect] = []
        self._phase = Phase.RESTING
        self._now = self._rest_ends = self._beat_at = self._heard_at = self._answer_by = 0
        self._dialogue: tuple[Dialogue[None], Request] | None = None
        self._told: str | None = None  # the cause given for this outage
        self._output_groups = self._input_groups = 0  # 0 until the module's PDO has been checked
        self._outputs = plan.outputs.idle
        self._inputs = 0
        self._overtaken = False  # a PDO came while an input was being read
        self._unsettled = 0  # outputs changed since this round of readings began
        self._disobeyed = 0  # outputs that were wrong in the last round

    def tick(self, now: int) -> list[Effect]:
        self._advance(now)
        if self._phase is Phase.RESTING:
            if now >= self._rest_ends:
                self._phase = Phase.SETTING_UP
                self._send_outputs()  # the frames of `_let_go` may have found no bus
                self._command(Command.PRE_OPERATIONAL)
                self._begin(self._set_up())
        elif self._phase in _BEATING and now >= self._heard_at + self.plan.watch:
            silent = self._phase is not Phase.STARTING
            cause = "no heartbeat" if silent else "it did not become operational"
            self._lose(f"{cause} in {self.plan.watch // MS} ms")
        elif self._dialogue and now >= self._answer_by:
            self._lose(unanswered(self._dialogue[1]))
        elif self._phase in _BEATING and now >= self._beat_at + self.plan.heartbeat:
            self._beat()
        return self._finish()

    def receive(self, frame: Frame, now: int) -> list[Effect]:
        self._advance(now)
        service = frame.identifier - self.plan.node
        if frame.identifier == frames.HEARTBEAT + self.plan.gateway_node and self.plan.outputs.used:
            # Its heartbeat would keep the relays up after the gateway's death.
            cause = f"another device uses the gateway's node id {self.plan.gateway_node}"
            self._lose(f"{cause}; set gateway_node to a free one", lasting=True)
        elif service == frames.HEARTBEAT:
            self._on_heartbeat(frames.state(frame.data))
        elif service == frames.EMCY:
            if self._phase in _BEATING and (emergency := frames.emergency(frame.data)):
                self._lose(emergency)
        elif service == frames.TPDO:
            self._on_inputs(frame.data)
        elif self._dialogue:
            dialogue, asked = self._dialogue
            if (answer := frames.reply(self.plan.node, asked, frame)) is not None:
                self._continue(dialogue, answer)
        return self._finish()

    def write(self, line: str, on: bool, now: int) -> list[Effect]:
        self._advance(now)
        if self._phase is Phase.WORKING:
            bit = self.plan.outputs.bits[line]
            level = (self.plan.outputs.idle ^ (bit if on else 0)) & bit
            self._unsettled |= (self._outputs ^ level) & bit
            self._outputs = self._outputs & ~bit | level
            self._send_outputs()
        elif on and self._told is None:
            self._tell(f"{line} was wanted on before the module was ready")
        return self._finish()

    def fail(self, cause: str, now: int) -> list[Effect]:
        """The bus cannot be used."""
        self._now = now
        self._lose(cause)
        return self._finish()

    def close(self) -> list[Effect]:
        self._let_go()
        return self._finish()

    def _advance(self, now: int) -> None:
        self._now = now
        # What waits to be read is old, and the module has dropped its relays or is about to.
        if self._phase in _BEATING and now >= self._beat_at + self.plan.watch:
            self._lose(f"the gateway was held up for {(now - self._beat_at) // MS} ms")

    def _beat(self) -> None:
        self._beat_at = self._now
        if self.plan.outputs.used:
            self._effects.append(frames.heartbeat(self.plan.gateway_node))
        if self._phase is Phase.WORKING and not self._dialogue:
            self._begin(self._read_back())

    def _on_heartbeat(self, state: State | None) -> None:
        if state is State.BOOT_UP:
            self._output_groups = 0  # it has forgotten its error values
            if self._phase is not Phase.RESTING:
                self._lose("it has restarted; check its supply")
        elif state is State.OPERATIONAL:
            self._heard_at = self._now
            if self._phase is Phase.STARTING:
                self._phase = Phase.PROVING
                self._begin(self._prove())
        elif state is not None and self._phase in (Phase.PROVING, Phase.WORKING):
            self._lose(f"it has left operational: it is {state.name.lower().replace('_', '-')}")

    def _on_inputs(self, data: bytes) -> None:
        if self._phase not in (Phase.PROVING, Phase.WORKING) or not self.plan.inputs.used:
            return
        if len(data) < self._input_groups:
            self._lose(f"it sent {len(data)} bytes of inputs, not {self._input_groups}")
            return
        self._overtaken = True
        self._take_inputs(int.from_bytes(data, "little"))

    def _take_inputs(self, levels: int) -> None:
        changed, self._inputs = (self._inputs ^ levels) & self.plan.inputs.used, levels
        if changed and self._phase is Phase.WORKING:
            self._report(changed)

    def _report(self, which: int) -> None:
        bank = self.plan.inputs
        made = self._inputs ^ bank.idle
        levels = {name: bool(made & bit) for name, bit in bank.bits.items() if which & bit}
        self._effects.append(Sensed(levels))

    # Dialogues

    def _set_up(self) -> Dialogue[None]:
        yield from setup.turn_off(self.plan)
        self._output_groups = yield from setup.watch_gateway(self.plan)
        self._input_groups = yield from setup.report_to_gateway(self.plan)
        self._phase, self._heard_at = Phase.STARTING, self._now
        self._beat()  # its watch begins only with the first heartbeat
        self._command(Command.START)
        self._send_outputs()

    def _prove(self) -> Dialogue[None]:
        yield from setup.check_health()
        yield from self._read_inputs()
        self._phase, self._told, self._disobeyed = Phase.WORKING, None, 0
        self._report(self.plan.inputs.used)

    def _read_back(self) -> Dialogue[None]:
        """Nothing acknowledges a PDO, in either direction."""
        yield from self._read_inputs()
        if self.plan.outputs.used:
            yield from self._read_outputs()

    def _read_outputs(self) -> Dialogue[None]:
        self._unsettled = levels = 0
        for group in self.plan.outputs.groups:
            levels |= in_place((yield from setup.read(setup.output_levels(group))), group)
        # After the levels, so that those which a restart has dropped are never put back.
        if not (yield from setup.still_watching(self.plan)):
            self._outputs = self.plan.outputs.idle
            self._send_outputs()
            self._output_groups = 0  # a stop would apply error values that are no longer ours
            raise UnfitError("it has forgotten its heartbeat watch; check its supply")
        wrong = (levels ^ self._outputs) & self.plan.outputs.used & ~self._unsettled
        if twice := wrong & self._disobeyed:
            raise UnfitError(f"DO{twice.bit_length()} does not follow its commands")
        self._disobeyed = wrong
        self._send_outputs()

    def _read_inputs(self) -> Dialogue[None]:
        for group in self.plan.inputs.groups:
            self._overtaken = False
            byte = yield from setup.read(setup.input_levels(group))
            if not self._overtaken:  # a PDO wins the bus, so it may be newer than a later reply
                self._take_inputs(self._inputs & ~in_place(0xFF, group) | in_place(byte, group))

    def _begin(self, dialogue: Dialogue[None]) -> None:
        self._answer_by = self._now + self.plan.watch
        self._continue(dialogue, None)

    def _continue(self, dialogue: Dialogue[None], answer: int | Abort | None) -> None:
        self._dialogue = None
        try:
            asked = next(dialogue) if answer is None else dialogue.send(answer)
        except StopIteration:
            return
        except UnfitError as error:
            self._lose(str(error), lasting=True)
            return
        if self._phase is Phase.SETTING_UP:  # elsewhere the whole round has one time limit
            self._answer_by = self._now + self.plan.watch
        self._dialogue = dialogue, asked
        self._effects.append(frames.request(self.plan.node, asked))

    # Loss

    def _lose(self, cause: str, *, lasting: bool = False) -> None:
        """A `lasting` cause needs a person, so it is told even in the middle of an outage."""
        if self._phase is not Phase.RESTING:
            self._let_go()
            self._rest_ends = self._now + REST
        if self._told is None or (lasting and cause != self._told):
            self._tell(cause)

    def _let_go(self) -> None:
        # The heartbeat that serves other modules keeps this one's watch from running out. So each
        # failed attempt tells it twice: by its outputs, and by a stop, which applies error values.
        self._phase, self._dialogue, self._outputs = Phase.RESTING, None, self.plan.outputs.idle
        if self._output_groups:
            self._send_outputs()
            self._command(Command.STOP)

    def _tell(self, cause: str) -> None:
        self._told = cause
        self._effects.append(Lost(cause))

    def _send_outputs(self) -> None:
        if self._output_groups:
            self._effects.append(frames.outputs(self.plan.node, self._outputs, self._output_groups))

    def _command(self, command: Command) -> None:
        self._effects.append(frames.command(command, self.plan.node))

    def _finish(self) -> list[Effect]:
        effects, self._effects = self._effects, []
        return effects


def unanswered(asked: Request) -> str:
    return f"no answer about its {asked.entry}; check its supply, cable, node id and bit rate"
