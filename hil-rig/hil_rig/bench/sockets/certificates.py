"""Throw-away certificates for both ends of a TLS link on the bench."""

from pathlib import Path

from drivers.device import DeviceError
from drivers.library import needing
from gateway.settings.links import Tls
from hil_rig.bench.harness import Unable

CABINET = "cabinet.invalid"


def make_certificates(folder: Path, peer_name: str) -> Tls:
    """A new authority with a certificate for each end. Returns the cabinet's settings."""
    try:
        with needing("trustme"):
            import trustme
    except DeviceError as error:
        raise Unable(f"for the certificates of a TLS link, {error}") from error
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    authority = trustme.CA()
    near = Tls(folder / "cabinet.pem", folder / "cabinet.pem", folder / "ca.pem", peer_name)
    authority.cert_pem.write_to_path(near.ca)
    authority.issue_cert(CABINET).private_key_and_cert_chain_pem.write_to_path(near.key)
    far = authority.issue_cert("interlocking.invalid", common_name=peer_name)
    far.private_key_and_cert_chain_pem.write_to_path(far_tls(near).key)
    return near


def far_tls(near: Tls) -> Tls:
    """The interlocking's certificate and key lie beside the cabinet's `ca`, in one file."""
    both = near.ca.with_name("interlocking.pem")
    return Tls(both, both, near.ca, CABINET)
