"""Every fault of every subject, shared among processes."""

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import islice

from gateway.text import printable
from hil_rig.plant.faults import Fault
from hil_rig.safety.faults.findings import Finding, Result, finding_of
from hil_rig.safety.faults.plan import Unsound
from hil_rig.safety.faults.subjects import Subject
from hil_rig.safety.faults.trials import Trials, faults_of
from hil_rig.safety.pace import paced
from hil_rig.safety.workers import shared_out


def campaign(subjects: Sequence[Subject], jobs: int | None) -> Generator[Result, None, None]:
    @lru_cache(maxsize=1)
    def trials(number: int) -> Trials | Unsound:
        try:
            return Trials(subjects[number])
        except Unsound as refusal:
            return refusal

    def work(task: tuple[int, Fault]) -> tuple[Finding | None, str]:
        number, fault = task
        if isinstance(planned := trials(number), Unsound):
            return None, str(planned)
        return finding_of(fault, planned.of(fault)), planned.remark

    faults = [faults_of(subject) for subject in subjects]
    tasks = [(number, fault) for number, each in enumerate(faults) for fault in each]
    progress = paced("faults: {} of {} tried, now at {}")
    with closing(shared_out(work, tasks, jobs)) as answers:
        counted = enumerate(answers, 1)
        for subject, own in zip(subjects, faults, strict=True):
            answered = []
            for done, answer in islice(counted, len(own)):
                progress(done, len(tasks), printable(subject.names[0]))
                answered.append(answer)
            yield Result(subject, [x for x, _ in answered if x], remark=answered[0][1])
