"""TLS 1.3 with a certificate on each side, and the reason for each refusal in plain words."""

import ssl
from contextlib import suppress
from functools import cached_property
from typing import Any, NoReturn

from gateway.daemon.errors import StartError
from gateway.settings.links import Tls

_FOREIGN = "the peer's certificate is foreign: it is not signed by our ca"
_BY_VERIFY_CODE = {
    9: "the peer's certificate is not valid yet, or our clock is wrong",
    10: "the peer's certificate has expired, or our clock is wrong",
    **dict.fromkeys((2, 7, 18, 19, 20, 21), _FOREIGN),
}
_NOT_TLS = "the peer does not speak TLS"
_OLD_TLS = "the peer does not speak TLS 1.3"
_OURS_FOREIGN = "the peer refuses our certificate as foreign"
_BY_REASON = {
    "PEER_DID_NOT_RETURN_A_CERTIFICATE": "the peer's certificate is missing",
    "WRONG_VERSION_NUMBER": _NOT_TLS,
    "HTTP_REQUEST": _NOT_TLS,
    "UNSUPPORTED_PROTOCOL": _OLD_TLS,
    "TLSV1_ALERT_PROTOCOL_VERSION": _OLD_TLS,
    "SSLV3_ALERT_CERTIFICATE_EXPIRED": "the peer refuses our certificate as expired",
    "SSLV3_ALERT_BAD_CERTIFICATE": "the peer refuses our certificate",
    "TLSV1_ALERT_UNKNOWN_CA": _OURS_FOREIGN,
}


class Credentials:
    """Reads the files once. Raises `StartError`."""

    def __init__(self, link: str, settings: Tls, *, dials: bool) -> None:
        self._peer_name = settings.peer_name
        self._dials = dials
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT if dials else ssl.PROTOCOL_TLS_SERVER)
        self._context = context
        context.minimum_version = ssl.TLSVersion.TLSv1_3
        context.check_hostname = False  # `Session` checks the name, in both roles alike
        context.verify_mode = ssl.CERT_REQUIRED
        if not dials:
            context.num_tickets = 0  # a resumed session would skip the check of the certificate
        certificate, key = settings.certificate, settings.key
        for path in certificate, key, settings.ca:
            try:
                path.open("rb").close()
            except OSError as error:
                raise StartError(f"{link}: cannot read {path}: {error.strerror}") from error

        def no_password() -> NoReturn:
            raise StartError(f"{link}: {key} needs a passphrase, which nobody can type")

        fault = f"{settings.ca} holds no certificate in PEM form"
        try:
            context.load_verify_locations(settings.ca)
            fault = f"{certificate} and {key} are not a PEM certificate and its key"
            context.load_cert_chain(certificate, key, no_password)
        except ssl.SSLError as error:
            raise StartError(f"{link}: {fault} ({_reason(error)})") from error

    def session(self) -> "Session":
        return Session(self._context, self._peer_name, dials=self._dials)


class Session:
    """No call raises: a session that is over has a `failure`."""

    def __init__(self, context: ssl.SSLContext, peer_name: str, *, dials: bool) -> None:
        self.dials = dials
        self.established = False
        self.failure = ""
        self.refusal = False
        """Whether the failure is more than an orderly close."""
        self._peer_name = peer_name
        self._in, self._out = ssl.MemoryBIO(), ssl.MemoryBIO()
        self._context = context

    @cached_property
    def _tls(self) -> ssl.SSLObject:
        """Made late, so that a caller which never speaks costs next to nothing."""
        return self._context.wrap_bio(self._in, self._out, server_side=not self.dials)

    def feed(self, data: bytes) -> None:
        self._in.write(data)

    def shake_hands(self) -> bytes:
        """Go as far as what has been fed allows, and return what to send."""
        try:
            self._tls.do_handshake()
        except ssl.SSLError as error:
            self._fail(error)
        else:
            names = _names(self._tls.getpeercert() or {})
            self.established = self._peer_name.lower() in map(str.lower, names)
            if not self.established:
                self.refusal = True
                self.failure = (
                    f"TLS: the peer's certificate is for {', '.join(map(repr, names[:4]))}, "
                    f"and peer_name is {self._peer_name!r}"
                )
        return self._out.read()

    def open(self) -> bytes:
        """Decrypt what has been fed."""
        data = b""
        try:
            while self.established and not self.failure:
                data += (piece := self._tls.read(1 << 14))
                if not piece:
                    self.failure = "the peer closed the connection"
        except ssl.SSLError as error:
            self._fail(error)
        return data

    def seal(self, data: bytes) -> bytes:
        with suppress(ssl.SSLError):  # the failure has been noted, and the connection is ending
            self._tls.write(data)
        return self._out.read()

    def end(self) -> bytes:
        """The last bytes to send."""
        if self.established:
            with suppress(ssl.SSLError):
                self._tls.unwrap()
        return self._out.read()

    def _fail(self, error: ssl.SSLError) -> None:
        if isinstance(error, ssl.SSLZeroReturnError):
            self.failure = "the peer closed the connection"
        elif not isinstance(error, ssl.SSLWantReadError):
            self.failure, self.refusal = f"TLS: {_cause(error)}", True


def _cause(error: ssl.SSLError) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        other = f"the peer's certificate is not valid: {error.verify_message}"
        return _BY_VERIFY_CODE.get(error.verify_code, other)
    return _BY_REASON.get(error.reason, _reason(error))


def _reason(error: ssl.SSLError) -> str:
    return (error.reason or "unreadable").lower().replace("_", " ")


def _names(certificate: dict[str, Any]) -> list[str]:
    subject = [pair for part in certificate.get("subject", ()) for pair in part]
    pairs = [*certificate.get("subjectAltName", ()), *subject]
    return [name for kind, name in pairs if kind in ("DNS", "commonName")]
