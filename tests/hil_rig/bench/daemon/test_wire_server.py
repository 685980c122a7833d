import socket
from selectors import DefaultSelector

from drivers import unix_address
from gateway.config.load import load
from hil_rig.bench.daemon.wire_server import WireServer
from tests.sites import element, site


def test_the_last_words_of_a_daemon_are_heard_though_a_contact_moves_as_it_goes(tmp_path):
    device, heard = load(site(tmp_path, S=element("three-aspect"))).devices["plant"], []
    with DefaultSelector() as selector, socket.socket(socket.AF_UNIX) as daemon:

        def serve():
            for key, _ in selector.select(0):
                key.data()

        server = WireServer(device, selector, heard.append)
        server.open()
        with unix_address.address(device.driver.socket) as address:
            daemon.connect(address)
        serve()
        daemon.send(b"S.green=1\n")
        daemon.close()
        server.sense({"S.red": False})
        serve()
        server.close()
    assert (heard[0].channel.line, heard[0].on) == ("S.green", True)
