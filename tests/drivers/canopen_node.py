"""A CiA 401 digital I/O module, built on the `canopen` package, for any python-can bus.

The package answers SDO and follows NMT. Added here: the heartbeat watch (0x1016), error behaviour
(0x1029), error values (0x6206, 0x6207) and the first PDOs. It shares no code with the driver, and
needs only `can` and `canopen`.

    bus = can.Bus(interface="socketcan", channel="vcan0")
    left, right = IoModule(5, bus.send), IoModule(6, bus.send)
    with serving(bus, left, right):      # one thread; or call `hear` and `step` on any clock
        left.set_input("DI1", True)
        left.outputs["DO1"]              # the level now
        left.history                     # [(time, "DO1", True), ...] for each change

Levels are electrical. Like a real module, it holds its outputs for ever unless it is set up to
watch a heartbeat, and it forgets its settings when it boots. Faults: `boot()`, `emergency(code)`,
and `deaf` and `mute`, which are given a message and say whether it is lost.
"""

import threading
import time
from contextlib import contextmanager, suppress

import can
import canopen
from canopen import objectdictionary as od

OPERATIONAL, PRE_OPERATIONAL, STOPPED = "OPERATIONAL", "PRE-OPERATIONAL", "STOPPED"
U8, U16, U32 = od.UNSIGNED8, od.UNSIGNED16, od.UNSIGNED32


def nothing(message):
    return False


def everything(message):
    return True


class IoModule:
    """`send` takes a `can.Message`. `outputs` and `inputs` are counts, in multiples of eight."""

    def __init__(self, node, send, *, outputs=16, inputs=16, clock=time.monotonic):
        self.id = node
        self.outputs = {f"DO{n + 1}": False for n in range(outputs)}
        self.inputs = {f"DI{n + 1}": False for n in range(inputs)}
        self.history = []
        self.deaf = self.mute = nothing
        self._send, self._clock = send, clock
        self._lock = threading.RLock()
        self._network = canopen.Network()
        self._network.send_message = self._transmit
        self.local = canopen.LocalNode(node, _dictionary(node, outputs // 8, inputs // 8))
        self.local.nmt.start_heartbeat = lambda _: None  # `step` sends it, with no thread
        self.local.add_read_callback(self._on_read)
        self.local.add_write_callback(self._on_write)
        self._network.add_node(self.local)
        self.boot()

    @property
    def state(self):
        return self.local.nmt.state

    def setting(self, index, sub=0):
        return int.from_bytes(self.local.get_data(index, sub), "little")

    def set_input(self, name, level):
        with self._lock:
            if self.inputs[name] != level:
                self.inputs[name] = level
                self._send_inputs()

    def boot(self):
        with self._lock:
            self.drive(dict.fromkeys(self.outputs, False))
            self.local.data_store.clear()
            self.error_register = 0
            self._heard_at = None  # watching begins with the first heartbeat
            self._beat_at = self._clock()
            self.local.nmt.state = "INITIALISING"
            self.local.nmt.state = PRE_OPERATIONAL

    def emergency(self, code, register=0):
        """A `register` other than 0 stands in 0x1001 until `emergency(0)` clears it."""
        with self._lock:
            self.error_register = register
            self.local.emcy.send(code, register)

    def drive(self, levels):
        """Every setting of the output stage comes through here."""
        for name, level in levels.items():
            if self.outputs[name] != level:
                self.outputs[name] = level
                self.history.append((self._clock(), name, level))

    def hear(self, message):
        if message.is_error_frame or message.is_extended_id or self.deaf(message):
            return
        with self._lock:
            self._watch()
            identifier, data = message.arbitration_id, bytes(message.data)
            if identifier == 0:
                self._command(data)
            elif identifier == 0x200 + self.id and self.state == OPERATIONAL:
                self._take_outputs(data)
            elif identifier == 0x600 + self.id and self.state != STOPPED:
                self._network.notify(identifier, data, 0)
            elif identifier == 0x700 + (self.setting(0x1016, 1) >> 16):
                self._heard_at = self._clock()
                if self.error_register == 0x11:
                    self.emergency(0)

    def step(self):
        """Do what is due by the clock."""
        with self._lock:
            self._watch()
            period = self.setting(0x1017) / 1000
            if period and self._clock() >= self._beat_at + period:
                self._beat_at = self._clock()
                code = {OPERATIONAL: 5, STOPPED: 4, PRE_OPERATIONAL: 127}[self.state]
                self._transmit(0x700 + self.id, [code])

    def _watch(self):
        limit = (self.setting(0x1016, 1) & 0xFFFF) / 1000
        if limit and self._heard_at is not None and self._clock() > self._heard_at + limit:
            self._heard_at = None
            self._take_error_values()
            self.emergency(0x8130, 0x11)
            if self.state == OPERATIONAL:
                behaviour = self.setting(0x1029, 1)
                self.local.nmt.state = (PRE_OPERATIONAL, OPERATIONAL, STOPPED)[behaviour]

    def _command(self, data):
        if data[1] not in (0, self.id):
            return
        if data[0] in (0x81, 0x82):
            self.boot()
            return
        before = self.state
        self._network.notify(0, data, 0)
        if self.state == STOPPED:
            self._take_error_values()
        elif before != OPERATIONAL:
            self._send_inputs()

    def _take_outputs(self, data):
        if len(data) < len(self.outputs) // 8:
            self.emergency(0x8210)
            return
        levels = _levels(int.from_bytes(data, "little"), self.outputs)
        self.drive({name: level for name, level in levels.items() if level != self.outputs[name]})

    def _take_error_values(self):
        for sub in range(1, len(self.outputs) // 8 + 1):
            names = _group(self.outputs, sub)
            follows = _levels(self.setting(0x6206, sub), names)
            values = _levels(self.setting(0x6207, sub), names)
            self.drive({name: values[name] for name in names if follows[name]})

    def _send_inputs(self):
        if self.state == OPERATIONAL and self.inputs:
            data = _bits(self.inputs.values()).to_bytes(len(self.inputs) // 8, "little")
            self._transmit(0x180 + self.id, data)

    def _on_read(self, index, subindex, od):
        lines = {0x6000: self.inputs, 0x6200: self.outputs}.get(index)
        if lines and subindex:
            return _bits(lines[name] for name in _group(lines, subindex))
        return self.error_register if index == 0x1001 else None

    def _on_write(self, index, subindex, od, data):
        if index == 0x6200:
            self.drive(_levels(data[0], _group(self.outputs, subindex)))
        elif index == 0x1016:
            self._heard_at = None

    def _transmit(self, identifier, data, remote=False):
        message = can.Message(arbitration_id=identifier, data=data, is_extended_id=False)
        if not self.mute(message):
            with suppress(can.CanError):  # a module outlives a bus that is down
                self._send(message)


@contextmanager
def serving(bus, *modules):
    """Run modules in real time, in one thread, for the length of a with block."""
    done = threading.Event()

    def serve():
        while not done.is_set():
            try:
                message = bus.recv(0.005)
            except can.CanError:
                message = None
                done.wait(0.005)
            for module in modules:
                if message is not None:
                    module.hear(message)
                module.step()

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _group(lines, sub):
    return list(lines)[8 * sub - 8 : 8 * sub]


def _levels(bits, names):
    return {name: bool(bits >> n & 1) for n, name in enumerate(names)}


def _bits(levels):
    return sum(level << n for n, level in enumerate(levels))


def _dictionary(node, outputs, inputs):
    """Its error settings start as the worst there are: hold every output, and stay operational."""
    dictionary = od.ObjectDictionary()
    kinds = bool(inputs) << 16 | bool(outputs) << 17
    for index, kind, value in [(0x1000, U32, 0x191 | kinds), (0x1001, U8, 0), (0x1017, U16, 0)]:
        dictionary.add_object(_variable(index, 0, kind, value))
    records = {0x1016: [(U32, 0)], 0x1029: [(U8, 1)]}
    if outputs:
        records[0x1400] = [(U32, 0x200 + node), (U8, 255)]
        records[0x1600] = [(U32, 0x6200_0008 | n + 1 << 8) for n in range(outputs)]
        records |= dict.fromkeys((0x6200, 0x6202, 0x6206, 0x6207), [(U8, 0)] * outputs)
    if inputs:
        records[0x1800] = [(U32, 0x180 + node), (U8, 255)]
        records[0x1A00] = [(U32, 0x6000_0008 | n + 1 << 8) for n in range(inputs)]
        records |= dict.fromkeys((0x6000, 0x6002), [(U8, 0)] * inputs)
    for index, members in records.items():
        record = od.ODRecord(f"{index:04X}", index)
        for sub, (kind, value) in enumerate([(U8, len(members)), *members]):
            record.add_member(_variable(index, sub, kind, value))
        dictionary.add_object(record)
    return dictionary


def _variable(index, sub, kind, value):
    variable = od.ODVariable(f"{index:04X}:{sub}", index, sub)
    variable.data_type, variable.default = kind, value
    return variable
