"""The words in which these tests speak of a module."""

import can


def on(module):
    return {name for name, level in module.outputs.items() if level}


def changes(module):
    return [(name, level) for _, name, level in module.history]


def only(identifier):
    return lambda message: message.arbitration_id == identifier


def frame(identifier, *data, **keys):
    return can.Message(arbitration_id=identifier, data=data, **{"is_extended_id": False, **keys})


def freeze(cabinet, seconds):
    """The bus goes on, and the gateway does not."""
    for _ in range(round(seconds / 0.01)):
        cabinet.bench.tick()
        cabinet.loop.now += 0.01


def assert_recovers(cabinet, module, cause):
    cabinet.run(1)
    assert cabinet.losses == [f"node 5 on can0: {cause}"]
    assert cabinet.readings[-1] == cabinet.levels == {"DI1": module.inputs["DI1"], "DI16": False}
    assert changes(module) == [("DO2", False)]
    cabinet.device.write("DO11", True)
    assert on(module) == {"DO11"}
