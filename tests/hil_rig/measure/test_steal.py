from gateway.times import MS
from hil_rig.measure.usage import Steal


def test_what_each_core_lost_is_counted_from_the_first_look(tmp_path):
    stat = tmp_path / "stat"

    def count(first, second):
        cores = {"cpu ": first + second, "cpu0": first, "cpu1": second}
        lines = [f"{name} 1 2 3 4 5 6 7 {ticks} 9 10" for name, ticks in cores.items()]
        stat.write_text("\n".join([*lines, "ctxt 77", ""]))

    count(5000, 7000)
    steal = Steal(stat)
    for ticks in (5001, 7000), (5011, 7003), (5012, 7003):
        count(*ticks)
        steal.look()
    assert (steal.total, steal.longest) == (150 * MS, 100 * MS)
