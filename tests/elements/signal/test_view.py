from gateway.client.status_text import status_text
from gateway.elements.signal.view import view
from tests.elements.signal.combinations import design
from tests.elements.signal.panel import Panel
from tests.released.test_version_1 import STATUS


def seen(panel):
    return view(panel.element, panel.contacts)


def having(key, lamps):
    return [lamp["name"] for lamp in lamps if lamp[key]]


def test_a_shared_relay_lights_only_the_lamps_that_are_fed_and_flashing_changes_nothing():
    panel = Panel(design("uk"), "flashing-YY", junction="2")
    panel.run(1000)
    first = seen(panel)
    assert (
        having("lit", first["lamps"]) == having("flashing", first["lamps"]) == ["yellow2", "yellow"]
    )
    assert first["lamps"][0]["inputs"] == ["ECR", "yellow2_relay"]
    (junction,) = first["indicators"]
    assert (junction["state"], having("lit", junction["lamps"])) == ("2", ["junction_2"])
    for _ in range(10):
        panel.run(100)
        assert seen(panel) == first
    panel.command("G")
    panel.run(1000)
    assert having("lit", seen(panel)["lamps"]) == ["green"]
    panel.set(green_relay=None)
    assert {lamp["lit"] for lamp in seen(panel)["lamps"]} == {None}


def test_a_lamp_on_its_reserve_filament_is_marked():
    panel = Panel(design("kr-home"))
    panel.set(red_main=0)
    panel.wait(500)
    assert having("reserve", seen(panel)["lamps"]) == ["red"]


def test_status_names_the_indications():
    def line(panel):
        signal = {**seen(panel), "name": "S", "established": True, "outputs": [], "inputs": []}
        return next(
            x for x in status_text({**STATUS, "elements": [signal]}).splitlines() if "Signal S" in x
        )

    panel = Panel(design("kr-home"))
    panel.command("caution", route="left")
    assert line(panel).endswith("S: stop, should show caution, should show route left")
    panel.run(600)
    assert line(panel).endswith("S: caution, route left")
