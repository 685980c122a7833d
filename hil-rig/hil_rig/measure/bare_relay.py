"""The least that asyncio can do in the daemon's place: it passes bytes on, and looks at none.

Run as `python -m hil_rig.measure.bare_relay LOCAL_PORT REMOTE_PORT SOCKET`. It ends when the
socket is closed.
"""

import asyncio
import os
import socket
import sys


def main(local: str, remote: str, path: str) -> None:
    loop = asyncio.new_event_loop()
    peer = "127.0.0.1", int(remote)
    link = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    link.bind(("127.0.0.1", int(local)))
    plant = socket.socket(socket.AF_UNIX)
    folder, name = os.path.split(path)
    os.chdir(folder)  # the whole path may be too long for an address
    plant.connect(name)

    def to_plant() -> None:
        plant.send(link.recv(4096))

    def to_link() -> None:
        link.sendto(plant.recv(4096) or sys.exit(), peer)

    for end, relay in (link, to_plant), (plant, to_link):
        end.setblocking(False)
        loop.add_reader(end, relay)
    loop.run_forever()


if __name__ == "__main__":
    main(*sys.argv[1:])
