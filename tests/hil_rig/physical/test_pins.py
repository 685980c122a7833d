import signal
from contextlib import closing
from types import SimpleNamespace

import pytest

from gateway.daemon.loop import new_loop
from gateway.settings.cabinet import DeviceSettings
from hil_rig.physical.pins import Pins


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT])
def test_a_signal_waits_until_the_last_output_is_off(number, request):
    before = signal.signal(number, signal.SIG_DFL)
    request.addfinalizer(lambda: signal.signal(number, before))
    off = []

    def close():
        signal.raise_signal(number)
        off.append(True)

    def open_device(outputs, inputs, loop, listener):
        listener.sensed({})
        return SimpleNamespace(close=close)

    device = DeviceSettings("io", SimpleNamespace(open=open_device), (), (), {})
    with closing(new_loop()) as loop:
        pins = Pins("the rig", {"io": device}, loop)
        pins.open()
        with pytest.raises(KeyboardInterrupt):
            pins.close()
    assert off == [True]
    assert signal.getsignal(number) is signal.SIG_DFL
