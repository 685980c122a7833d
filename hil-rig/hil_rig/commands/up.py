"""`hil-rig up`: the real daemon and its monitor on a simulated plant, with a console."""

import shlex
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryDirectory
from threading import Thread

from gateway.commands.exits import BAD_INPUT, FAILED
from gateway.text import printable
from gateway.times import MS, SECOND
from hil_rig.bench.core import Bench
from hil_rig.bench.daemon.bench import PATIENCE, DaemonBench
from hil_rig.bench.daemon.scratch import relocate
from hil_rig.interrupts import interrupts_held
from hil_rig.scenario.actions import ACTIONS
from hil_rig.scenario.benches import DAEMON
from hil_rig.scenario.faults import FAULTS
from hil_rig.scenario.files import cabinet_file
from hil_rig.scenario.results import Outcome, StepResult
from hil_rig.scenario.session import Session

TURN = 50 * MS
QUIT = "quit"


def main(cabinet: str) -> int:
    try:
        original = cabinet_file(cabinet, Path())
    except ValueError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(prefix="hil-rig-")))
        config = relocate(original, folder, onto_wires=True, page=True)
        stack.enter_context(_monitor(config))
        bench = stack.enter_context(DaemonBench(config))
        bench.connect()
        print(
            f"{bench.settings.name} is up, on a simulated plant. Type help, or quit.\n"
            f"  The page:  http://{bench.settings.monitor.listen}/\n"
            f"  Its file:  {shlex.quote(str(config))}  (for status, log and replay; gone at quit)",
            flush=True,
        )
        return _Console(bench).run()


class _Console:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._session = Session(bench, DAEMON.slack)
        self._shown = bench.log.total
        self._failed = False
        bench.observers.append(self._show_log)

    def run(self) -> int:
        typed: SimpleQueue[str] = SimpleQueue()
        with interrupts_held():
            Thread(target=_read, args=(typed,), daemon=True).start()
        while True:
            try:
                line = typed.get_nowait()
            except Empty:
                self._bench.run_for(TURN)
                self._tell(self._session.violations())
                continue
            if line.lower() in (QUIT, "exit"):
                self._tell(self._session.finish())
                return FAILED if self._failed else 0
            self._obey(line)

    def _obey(self, line: str) -> None:
        if line.lower() in ("help", "?"):
            print(_help(self._bench), flush=True)
        elif line and not line.startswith("#"):
            try:
                self._tell(self._session.do(line))
            except ValueError as error:
                self._failed = True
                print(printable(f"? {error}"), flush=True)

    def _tell(self, results: list[StepResult]) -> None:
        self._show_log()
        for result in results:
            self._failed |= result.outcome is Outcome.FAILED
            word = "ok" if result.outcome is Outcome.PASSED else result.outcome.upper()
            print(printable(f"{word}: {result.message or result.text}"), flush=True)

    def _show_log(self) -> None:
        lines, self._shown = self._bench.log.after(self._shown), self._bench.log.total
        for line in lines:
            print(f"  | {line}", flush=True)


def _read(typed: SimpleQueue[str]) -> None:
    # Not sys.stdin, whose lock this thread would still hold when the interpreter exits.
    with suppress(OSError), open(0, "rb", buffering=0, closefd=False) as lines:
        for line in lines:
            typed.put(line.decode("utf-8-sig", "replace").strip())
        # Ctrl-D. The end of a pipe or of /dev/null leaves the cabinet running.
        if lines.isatty():
            typed.put(QUIT)


def _help(bench: Bench) -> str:
    return (
        f"Type any step of a scenario. A step that stops short is answered with what may follow.\n"
        f"  Actions:   {', '.join(ACTIONS)}\n"
        f"  Faults:    inject or repair, then {', '.join(FAULTS)}\n"
        f"  Checks:    expect or never, then a condition, such as position or aspect\n"
        f"  Elements:  {', '.join(bench.settings.elements) or 'none'}"
    )


@contextmanager
def _monitor(config: Path) -> Iterator[None]:
    command = [sys.executable, "-m", "gateway", "monitor", str(config)]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as child:
        try:
            yield
        finally:
            child.terminate()
            with suppress(subprocess.TimeoutExpired):
                child.wait(PATIENCE / SECOND)
            child.kill()
