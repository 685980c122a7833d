"""Cabinets on free ports, with times that a busy machine keeps."""

from hil_rig.bench.daemon.scratch import relocate
from tests.sites import element, rasta, site


def cabinet(folder, *, point=False, links=None, **sections):
    """The signal S1 and, if asked, the point W1, on the device `plant`."""
    if point:
        sections["W1"] = element("ns", move_timeout="6s", prove_time="2s")
    (folder / "draft").mkdir(parents=True)
    signal = element("three-aspect", prove_time="1s")
    links = links or {"ixl": rasta(t_max="5s")}
    return relocate(site(folder / "draft", links, S1=signal, **sections), folder)
