"""The real daemon against the standard library's own TLS, with certificates made here."""

import socket
import ssl
from contextlib import ExitStack, suppress
from datetime import UTC, datetime, timedelta
from select import select

import pytest
import trustme
from cryptography.hazmat.primitives import serialization

from gateway.config.load import load
from gateway.daemon.errors import StartError
from gateway.daemon.network.tls import Credentials
from gateway.protocols.link import Transmit
from gateway.protocols.rasta.link import RastaLink
from gateway.protocols.rasta.settings import RastaSettings
from gateway.times import SECOND
from hil_rig.bench.daemon.bench import DaemonBench
from hil_rig.kinds.signal.verbs import aspect_of, show
from tests.carriers import rasta_tls
from tests.probes import logged
from tests.sites import element, site

NAME = "ixl.invalid"
OURS, THEIRS = trustme.CA(), trustme.CA()


def valid(first_day, last_day):
    days = (datetime.now(UTC) + timedelta(days=day) for day in (first_day, last_day))
    return OURS.issue_cert(NAME, not_before=next(days), not_after=next(days))


FAULTY = {
    "expired": (valid(-9, -1), "certificate has expired"),
    "early": (valid(2, 9), "certificate is not valid yet"),
    "foreign": (THEIRS.issue_cert(NAME), "certificate is foreign"),
    "another's": (OURS.issue_cert("south.invalid"), "certificate is for 'south.invalid'"),
}


def bench_with_our_ca(config, **keys):
    path = config(links={"ixl": rasta_tls(**keys)}, S=element("three-aspect"))
    tls = load(path).bearers["ixl"][0].tls
    OURS.cert_pem.write_to_path(tls.ca, append=True)
    return DaemonBench(path)


def context(certificate, protocol=ssl.PROTOCOL_TLS_CLIENT):
    made = ssl.SSLContext(protocol)
    made.check_hostname, made.verify_mode = False, ssl.CERT_NONE
    if certificate:
        certificate.configure_cert(made)
    return made


def answer_to_request(bench, client):
    link = RastaLink(RastaSettings(0x60, 0x61), 1, lambda: 1)
    link.start(0)
    (request,) = (each.data for each in link.drain() if isinstance(each, Transmit))
    address = bench.settings.bearers["ixl"][0].local
    with (
        suppress(ssl.SSLError, ConnectionError),
        socket.create_connection(address, 20) as plain,
        client.wrap_socket(plain) if client else plain as end,
    ):
        end.send(request)
        return end.recv(100)
    return b""


def test_a_server_refuses_each_faulty_caller_and_says_which(config):
    old = context(OURS.issue_cert(NAME))
    old.maximum_version = ssl.TLSVersion.TLSv1_2
    callers = [
        (context(None), "certificate is missing"),
        *((context(certificate), cause) for certificate, cause in FAULTY.values()),
        (old, "does not speak TLS 1.3"),
        (None, "does not speak TLS"),
    ]
    with bench_with_our_ca(config) as bench:
        bench.network.cut("ixl")
        for count, (client, cause) in enumerate(callers, 1):
            assert len(answer_to_request(bench, client)) < 36, "no PDU may come"
            bench.run_until(lambda count=count: len(logged(bench, "ixl: refused")) == count)
            assert cause in logged(bench, "ixl: refused 127.0.0.1:")[-1]
        assert len(answer_to_request(bench, context(OURS.issue_cert(NAME.upper())))) == 58


@pytest.mark.slow_except("foreign")
@pytest.mark.parametrize("fault", [*FAULTY, "ours"])
def test_a_client_refuses_a_faulty_server_and_says_which(config, fault):
    certificate, cause = FAULTY.get(fault, (OURS.issue_cert(NAME), "refuses our certificate"))
    server, bench = (
        context(certificate, ssl.PROTOCOL_TLS_SERVER),
        bench_with_our_ca(config, local_id=1),
    )
    if fault == "ours":
        server.verify_mode = ssl.CERT_REQUIRED
        THEIRS.configure_trust(server)
    with socket.create_server(bench.settings.bearers["ixl"][0].remote) as listener, bench:
        bench.network.cut("ixl")
        listener.settimeout(20)
        with (
            listener.accept()[0] as plain,
            suppress(ssl.SSLError, ConnectionError),
            server.wrap_socket(plain, server_side=True) as end,
        ):
            assert end.recv(100) == b""
        bench.run_until(lambda: logged(bench, cause))


@pytest.mark.slow
def test_handshakes_on_one_bearer_do_not_hold_up_the_other(config):
    hello = ssl.MemoryBIO()
    with suppress(ssl.SSLWantReadError):
        context(None).wrap_bio(ssl.MemoryBIO(), hello).do_handshake()
    first = hello.read()
    with bench_with_our_ca(config, channels=2) as bench, ExitStack() as callers:
        address = bench.settings.bearers["ixl"][1].local
        bench.network.cut("ixl", 1)
        bench.connect()
        for aspect in "proceed", "caution", "stop":
            show(bench, "S", aspect)
            while aspect_of(bench, "S") != aspect:
                assert not logged(bench, "is down")
                callers.close()
                ends = [callers.enter_context(socket.create_connection(address)) for _ in range(30)]
                for end in ends:
                    end.send(first)
                bench.run_until(lambda last=ends[-1]: select([last], [], [], 0)[0])
        bench.network.restore("ixl", 1)
        bench.run_for(1 * SECOND)
        bench.network.cut("ixl", 0)
        show(bench, "S", "proceed")
        bench.run_until(lambda: aspect_of(bench, "S") == "proceed")


def encrypted(key):
    return serialization.load_pem_private_key(key, None).private_bytes(
        serialization.Encoding.PEM,
        serialization.PrivateFormat.PKCS8,
        serialization.BestAvailableEncryption(b"secret"),
    )


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("key", None, "cannot read .*own.key: No such file"),
        ("ca", b"text", "ca.pem holds no certificate"),
        ("key", THEIRS.private_key_pem.bytes(), "not a PEM certificate and its key"),
        ("key", encrypted(OURS.private_key_pem.bytes()), "needs a passphrase"),
    ],
    ids=["absent", "not-pem", "another-key", "encrypted"],
)
def test_a_faulty_file_of_our_own_stops_the_start(tmp_path, file, content, cause):
    tls = load(site(tmp_path, links={"ixl": rasta_tls()})).bearers["ixl"][0].tls
    own = OURS.issue_cert("cabinet.invalid")
    own.cert_chain_pems[0].write_to_path(tls.certificate)
    own.private_key_pem.write_to_path(tls.key)
    OURS.cert_pem.write_to_path(tls.ca)
    Credentials("ixl", tls, dials=False)
    path = getattr(tls, file)
    path.write_bytes(content) if content else path.unlink()
    with pytest.raises(StartError, match=cause):
        Credentials("ixl", tls, dials=False)
