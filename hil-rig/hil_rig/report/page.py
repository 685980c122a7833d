"""What every report's page has. It is one file, which needs no other and runs no script."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from html import escape
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from gateway.text import printable
from hil_rig.scenario.results import Verdict

SIGNS = {"passed": "✓", "failed": "✗", "error": "!", "skipped": "○", "not run": "·"}
BENCHES = {
    "simulated": "simulated: the cabinet's logic and a model of the plant, on a simulated clock",
    "daemon": "daemon: the real daemon in real time, with a model of the plant",
}
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def write_page(
    path: Path,
    title: str,
    overall: tuple[Verdict, str],
    facts: Mapping[str, str],
    main: Iterable[str],
) -> None:
    """Only `main` is HTML."""
    verdict, headline = overall[0], as_text(overall[1])
    style = files(__package__).joinpath("report.css").read_text(encoding="utf-8")
    facts = {
        **facts,
        "Written": f"{datetime.now().astimezone():%Y-%m-%d %H:%M %z}",
        "By": f"hil-rig of fieldgate {version('fieldgate')}",
    }
    lines = (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f"<title>{title}: {headline}</title>\n<style>\n{style}</style>\n</head>\n<body>",
        f'<header id="top"><h1>{title}</h1>',
        f'<p class="overall {verdict}">{SIGNS[verdict]} {headline}</p>',
        "<dl>",
        *(f"<dt>{name}</dt><dd>{as_text(fact)}</dd>" for name, fact in facts.items() if fact),
        "</dl>\n</header>\n<main>",
        *main,
        "</main>\n</body>\n</html>\n",
    )
    path.write_text("\n".join(lines), encoding="utf-8")


def as_text(text: str) -> str:
    return escape("\n".join(map(printable, text.split("\n"))))
