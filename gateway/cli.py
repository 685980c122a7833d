"""The `fieldgate` command's arguments. What each command does is in `commands/`."""

from collections.abc import Sequence

from gateway.commands.dispatch import Commands, typed
from gateway.reading.values import integer


def main(argv: Sequence[str] | None = None) -> int:
    purpose = "Work the relays of a trackside cabinet for an interlocking."
    commands = Commands("fieldgate", purpose, "gateway.commands")
    command = commands.add
    command("run", "Serve the cabinet until SIGTERM or SIGINT.")
    command("check", "Check the configuration without touching hardware; print the wiring table.")
    command("safe-state", "Drive every output off, for use after a crash.")
    status = command("status", "Show what the running daemon sees.")
    status.add_argument("--json", action="store_true", help="as one object on one line")
    status.add_argument("--watch", action="store_true", help="twice a second, until Ctrl-C")
    command("monitor", "Record what the daemon does, and serve the page and the metrics.")
    log = command("log", "Show or export what the monitor has recorded.")
    log.add_argument(
        "--element",
        action="append",
        default=[],
        metavar="NAME",
        help="only this element, link or device; may be repeated",
    )
    log.add_argument("--since", metavar="TIME", help="such as 10min, 14:30 or '2026-03-01 14:30'")
    log.add_argument("--until", metavar="TIME", help="the same; local unless it has an offset")
    form = log.add_mutually_exclusive_group()
    form.add_argument("--csv", action="store_true", help="for a spreadsheet")
    form.add_argument("--pcapng", action="store_true", help="the telegrams, for Wireshark")
    decode = command("decode", "Explain telegrams and frames; verify their codes.", config=False)
    decode.add_argument(
        "given", nargs="*", metavar="HEX|CAPTURE", help="hex, or a file of hex, pcap or pcapng"
    )
    decode.add_argument("--json", action="store_true", help="one object on one line for each PDU")
    decode.add_argument("--md4-words", metavar="A,B,C,D", help="the RaSTA network's md4_words")
    clear = command("clear", "Open a block whose rail is sound again. It clears no signal.")
    clear.add_argument("block", type=typed(integer), metavar="BLOCK", help="the block's id")
    return commands.run(argv)
