from tests.elements.signal.combinations import design
from tests.elements.signal.panel import Panel

ASKS = ["green lamp burns on its reserve filament: fit a new lamp (green_main open)"]


def test_a_main_contact_counts_after_prove_time_and_only_while_its_lamp_proves():
    panel = Panel(design("kr-home"), "proceed")
    for _ in range(2):
        panel.set(green_main=1, yellow_main=0)
        panel.set(green_main=0)
        panel.wait(499)
    assert panel.alarms == []
    panel.wait(1)
    assert (panel.alarms, panel.coils, panel.picture) == (ASKS, "green", "proceed")
    panel.set(green_main=1)
    assert panel.alarms == []


def test_a_lamp_that_goes_out_altogether_is_not_said_to_burn_on_its_reserve():
    panel = Panel(design("kr-home"))
    panel.set(red_main=0)
    panel.wait(30)
    panel.set(red=0)
    panel.wait(5000)
    assert panel.alarms == ["red lamp failed (red open)"]


def test_a_contact_that_opens_late_in_each_flash_gives_one_steady_alarm():
    panel = Panel(design("de-ks checked"), "flashing-green")
    seen = []
    for _ in range(250):
        panel.stuck = {"green_main": not panel.contacts["green"]}
        panel.run(20)
        seen.append(panel.alarms == ASKS)
    assert (seen[-1], seen) == (True, sorted(seen))
