"""Copper for tests: two wire devices and two ptys, joined as a bench file says or with faults."""

import socket
import threading
from collections import Counter
from contextlib import ExitStack, suppress
from functools import partial
from selectors import EVENT_READ, DefaultSelector

import yaml

from drivers import unix_address, wire_format
from gateway.config.load import load
from hil_rig.peers.cab_bus.adapter import PtyAdapter
from hil_rig.physical.bench_file import lines_of, read_bench


def bench_file(config, rig=None, name=str, **keys):
    """Beside the cabinet's file. The rig's lines are named as the gateway's, by default."""
    cabinet = load(config)
    document = {
        "version": 1,
        "cabinet": f"./{config.name}",
        "io": {"rig": rig or {"driver": "wire", "socket": "rig.sock"}},
        **{
            key: {str(x): f"rig/{name(x.line)}" for x in lines_of(cabinet, output=output)}
            for key, output in (("reads", True), ("drives", False))
        },
        **({"cab_bus": {"port": "rig.tty"}} if cabinet.cab else {}),
        **keys,
    }
    path = config.with_name("bench.yaml")
    path.write_text(yaml.safe_dump(document, sort_keys=False))
    return path


class Loom:
    """`feeds` gives, for each input, the outputs that turn it on. Both are (device, line)."""

    def __init__(self, path):
        self.bench = bench = read_bench(path)
        self.feeds = {}
        self._wires = {wire.name: wire for wire in bench.wires}
        for name in self._wires:
            self.feeds[self.end(name)] = {self.start(name)}
        self.on = set()
        """The outputs that are on. As on a Pi, they stay so when their process goes."""
        self.rises = Counter()
        self.callers = []
        self._devices = {**bench.cabinet.devices, **bench.devices}
        self._peers = {}
        self._lock = threading.Lock()
        self._ending = threading.Event()

    @property
    def ever_on(self):
        return set(self.rises)

    def start(self, name):
        wire = self._wires[name]
        return wire.gateway if wire.from_gateway else wire.rig

    def end(self, name):
        wire = self._wires[name]
        return wire.rig if wire.from_gateway else wire.gateway

    def swap(self, one, other):
        one, other = self.end(one), self.end(other)
        self.feeds[one], self.feeds[other] = self.feeds[other], self.feeds[one]

    def short(self, *names):
        for name in names:
            self.feeds[self.end(name)] = set(map(self.start, names))

    def cut(self, name):
        self.feeds[self.end(name)] = set()

    def hang_up(self, device):
        self._peers[device].shutdown(socket.SHUT_RDWR)

    def __enter__(self):
        self._open = ExitStack()
        self._selector = self._open.enter_context(DefaultSelector())
        for name, device in self._devices.items():
            listener = self._open.enter_context(socket.socket(socket.AF_UNIX))
            with unix_address.address(device.driver.socket) as address:
                listener.bind(address)
            listener.listen()
            self._selector.register(listener, EVENT_READ, partial(self._accept, name, listener))
        if self.bench.adapter:
            ports = self.bench.adapter.port, self.bench.cabinet.cab.port
            self._adapters = [PtyAdapter(each, self._selector, self._echo) for each in ports]
            for adapter in self._adapters:
                adapter.plug()
                self._open.callback(adapter.unplug)
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._ending.set()
        self._thread.join()
        self._open.close()

    def still_on(self, device):
        """After all that has been sent so far."""
        with self._lock:
            while ready := [x for x, _ in self._selector.select(0) if hasattr(x.fileobj, "recv")]:
                for key in ready:
                    key.data()
            return {line for name, line in self.on if name == device}

    def _serve(self):
        while not self._ending.is_set():
            self._selector.select(0.05)
            with self._lock:
                for key, _ in self._selector.select(0):
                    key.data()

    def _echo(self, data):
        """Both adapters hear themselves, as some two-wire ones do."""
        for adapter in self._adapters:
            adapter.send(data)

    def _accept(self, name, listener):
        self._peers[name] = peer = self._open.enter_context(listener.accept()[0])
        self.callers.append(name)
        reader = partial(self._read, name, peer, wire_format.Parser())
        self._selector.register(peer, EVENT_READ, reader)
        self._conduct()

    def _read(self, name, peer, parser):
        data = b""
        with suppress(ConnectionError):
            data = peer.recv(65536)
        if not data:
            self._selector.unregister(peer)
        for line, high in parser.feed(data):
            if high and (name, line) not in self.on:
                self.rises[name, line] += 1
            (self.on.add if high else self.on.discard)((name, line))
        self._conduct()

    def _conduct(self):
        for name, peer in self._peers.items():
            levels = (
                wire_format.encode(line, bool(feeds & self.on))
                for (device, line), feeds in self.feeds.items()
                if device == name
            )
            with suppress(OSError):
                peer.sendall(b"".join(levels))
