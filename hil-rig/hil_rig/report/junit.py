"""Results as JUnit XML, for a CI server."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from gateway.times import SECOND
from hil_rig.scenario.results import Result, Verdict

_TAGS = {Verdict.FAILED: "failure", Verdict.ERROR: "error", Verdict.SKIPPED: "skipped"}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_junit(results: Sequence[Result], path: Path) -> None:
    verdicts = Counter(result.verdict for result in results)
    root = Element("testsuites")
    suite = SubElement(
        root,
        "testsuite",
        name="hil-rig",
        tests=str(len(results)),
        failures=str(verdicts[Verdict.FAILED]),
        errors=str(verdicts[Verdict.ERROR]),
        skipped=str(verdicts[Verdict.SKIPPED]),
        time=_seconds(sum(result.elapsed for result in results)),
    )
    for result in results:
        case = SubElement(
            suite,
            "testcase",
            name=_text(result.title),
            classname=_text(f"{result.bench}.{result.cabinet}"),
            file=_text(result.file),
            time=_seconds(result.elapsed),
        )
        if result.verdict in _TAGS:
            message = _text(result.message)
            SubElement(case, _TAGS[result.verdict], message=message).text = message
        steps = (f"{x.line}: {x.outcome}: {x.text}  {x.message}".rstrip() for x in result.steps)
        SubElement(case, "system-out").text = _text("\n".join(steps))
        SubElement(case, "system-err").text = _text("\n".join(result.log))
    indent(root)
    ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def _text(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def _seconds(duration: int) -> str:
    return f"{duration / SECOND:.3f}"
