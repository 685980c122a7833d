"""The findings as an assessor reads them, whether in the terminal or on the page."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from gateway.times import spoken
from hil_rig.kinds.table import KINDS
from hil_rig.plant import faults as plant
from hil_rig.safety.faults.findings import Finding, Outcome, Result
from hil_rig.safety.faults.timings import whole
from hil_rig.safety.faults.trials import Revealed
from hil_rig.safety.limits import Limit

COLUMNS = ("Fault", "Wrong-side outcome", "Revealed", "By")
METHOD = (
    "Simulated: the gateway's own logic works a model of the relays, machines and lamps. No"
    " hardware takes part. Each run is judged by the model and by what the interlocking is told.",
    "Each design is tried once, alone, on a link with no delay. Each fault is put in at rest in"
    " every state, just before and after each edge of every operation, and in between. A point is"
    " also commanded back, early and late in its stroke.",
    "Operations are repeated with every relay slow, and with each relay and each machine as the"
    " slowest, within the times that the type allows. One cycle of throws, aspects, trains or"
    " switchings follows every fault, and then a loss of the connection.",
    "Without --full, a point with more than two machines has each fault only at the edges near it,"
    " and its further operations in one direction each. A transient may then be missed.",
    "A lasting outcome stands until a further command, or for good. A transient ends by itself,"
    " and its bound is the longest that was measured.",
    "Revealed is the latest in any run. At once means with no further command.",
)
_WHEN = {
    Revealed.AT_ONCE: "at once",
    Revealed.IN_THE_CYCLE: "within the cycle",
    Revealed.LATER: "AFTER the cycle",
    Revealed.NEVER: "NEVER",
}


class Tally(NamedTuple):
    faults: int
    runs: int
    lasting: int
    transient: int
    """Faults with a transient and nothing worse."""
    hidden: int
    """Faults that some run did not reveal within one cycle."""
    refused: int

    @classmethod
    def of(cls, results: Sequence[Result]) -> "Tally":
        findings = [finding for result in results for finding in result.findings]
        return cls(
            len(findings),
            sum(each.runs for each in findings),
            sum(each.lasting for each in findings),
            sum(bool(each.outcomes) and not each.lasting for each in findings),
            sum(each.latest > Revealed.IN_THE_CYCLE for each in findings),
            sum(not result.findings for result in results),
        )

    def __str__(self) -> str:
        return (
            f"{self.faults} faults in {self.runs:,} runs: {self.lasting or 'none'} with a lasting"
            f" wrong-side outcome, {self.transient or 'none'} with a transient only,"
            f" {self.hidden or 'none'} not revealed within one cycle."
        ) + f" Designs NOT TRIED: {self.refused}." * bool(self.refused)


def title(result: Result) -> str:
    return f"{', '.join(result.subject.names)} ({result.subject.words})"


def remark(result: Result) -> str:
    return f"{'Note' if result.findings else 'NOT TRIED'}: {result.remark}."


def not_tried(unwired: Sequence[str]) -> str:
    return f"Not tried, having no wire of its own: {', '.join(unwired)}."


def row(finding: Finding) -> tuple[str, str, str, str]:
    """One cell for each of `COLUMNS`."""
    latest, runs = finding.latest, finding.runs
    revealed = _WHEN[latest]
    if latest > Revealed.IN_THE_CYCLE and finding.revealed[latest] < runs:
        revealed += f" in {finding.revealed[latest]} of {runs} runs"
    signs = {"": finding.alarm, "no alarm, but reported ": finding.report}
    return (
        fault_words(finding.fault),
        _verdict(finding.outcomes[0]) if finding.outcomes else "none",
        revealed,
        "; or ".join(lead + text for lead, text in signs.items() if text),
    )


def accounts(result: Result) -> Iterator[tuple[str, str]]:
    """Each wrong-side outcome: its fault, and what happened in the worst run."""
    for finding in result.findings:
        for outcome in finding.outcomes:
            spell = outcome.harm.spell
            cause = spell.limit.title if spell.limit else "NOT EXPLAINED by the wiring"
            harm = spell.text[:1].upper() + spell.text[1:]
            told = f"{_verdict(outcome)} ({cause}). {harm}. {outcome.circumstances}."
            yield fault_words(finding.fault), told


def limits(results: Sequence[Result]) -> list[tuple[str, str]]:
    """The name and the explanation of each that was met."""
    findings = (finding for result in results for finding in result.findings)
    met = {outcome.harm.spell.limit for each in findings for outcome in each.outcomes}
    return [(limit.title.capitalize(), limit.text) for limit in Limit if limit in met]


def _verdict(outcome: Outcome) -> str:
    harm = outcome.harm
    return "LASTING" if harm.lasting else f"transient, {spoken(whole(harm.length))}"


def fault_words(fault: plant.Fault) -> str:
    return _FAULTS[type(fault)](fault)


_FAULTS: dict[type, Callable[[Any], str]] = {
    plant.Welded: "relay {0.relay} welded".format,
    plant.DeadRelay: "relay {0.relay} dead".format,
    plant.FalseFeed: "relay {0.relay} falsely fed".format,
    plant.OpenContact: "contact {0.contact} open".format,
    plant.ShortedContact: "contact {0.contact} shorted".format,
    **{fault: words for kind in KINDS for fault, words in kind.fault_words.items()},
}
