"""The keys of a link, for each thing that can carry SCI."""

from tests.sites import rasta

TLS = {"certificate": "own.pem", "key": "own.key", "ca": "ca.pem", "peer_name": "ixl.invalid"}


def framed(**keys):
    listen = {"listen": "127.0.0.1:5000", "allow": ["127.0.0.1"]}
    return {"type": "framed", "interlocking": "IXL", **listen, **keys}


def ktcs(lans=1, **keys):
    listen = [f"127.0.0.1:{5000 + lan}" for lan in range(lans)]
    return framed(type="ktcs", listen=listen, **keys)


def rasta_tcp(**keys):
    return rasta(transport="tcp", **keys)


def rasta_tls(**keys):
    return rasta(transport="tls", tls=TLS, **keys)


STREAMS = {
    "rasta-tcp": rasta_tcp(),
    "rasta-tls": rasta_tls(),
    "framed": framed(heartbeat="500ms"),
    "ktcs": ktcs(),
}
CARRIERS = {"rasta-udp": rasta(), **STREAMS}
