"""Running the service, in one process or in several that share a socket."""

import os
import secrets
import signal
import socket
from collections.abc import Callable
from ipaddress import ip_address
from pathlib import Path
from tempfile import TemporaryDirectory

import uvicorn
from uvicorn.supervisors import Multiprocess

from api.server.exposure import Exposure
from api.server.settings import Settings
from events.messages import Message
from events.refusals import Unavailable
from ledger.application import Ledger
from ledger.proofs.signing import Signer

_STOP_TIMEOUT_S = 20
_LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"json": {"class": "api.http.observing.JsonLines"}},
    "root": {"handlers": ["json"], "level": "WARNING"},
}


def run(
    ledger: Ledger,
    host: str,
    port: int,
    workers: int,
    key: Path | None,
    exposure: Exposure,
    announce: Callable[[Message], None],
) -> None:
    """`ledger` is open, which shows that the workers will be able to open it."""
    if key:
        Signer(key)
    with _listener(host, port) as listener, TemporaryDirectory(prefix="tariff-ledger-") as folder:
        bound, port = listener.getsockname()[:2]
        page_key = secrets.token_urlsafe() if ip_address(bound).is_loopback else None
        Settings(
            location=ledger.location.given,
            key=key,
            folder=Path(folder),
            page_key=page_key,
            exposure=exposure,
        ).publish()
        if workers > 1:
            os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        config = uvicorn.Config(
            "api.server.service:from_environment",
            factory=True,
            workers=workers,
            log_config=_LOGGING,
            access_log=False,
            root_path=exposure.root_path,
            proxy_headers=bool(exposure.trusted_proxy),
            forwarded_allow_ips=list(exposure.trusted_proxy),
            timeout_graceful_shutdown=_STOP_TIMEOUT_S,
        )
        # Once stopped, uvicorn raises the signal again. That must not cut the clean-up short.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, _leave)
        address = f"http://{f'[{host}]' if ':' in host else host}:{port}"
        announce(Message("serving", ledger=str(ledger.location), address=address))
        if page_key:
            announce(Message("rebill_link", address=f"{address}/rebill?key={page_key}"))
        if workers > 1:
            _Workers(config, sockets=[listener]).run()
        else:
            uvicorn.Server(config).run([listener])


class _Workers(Multiprocess):
    def init_processes(self) -> None:
        """Start them deaf to Ctrl-C, which would print a traceback from each that is loading.

        This process hears it, and stops them.
        """
        own = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            super().init_processes()
        finally:
            signal.signal(signal.SIGINT, own)


def _leave(*_: object) -> None:
    raise SystemExit(0)


def _listener(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        raise Unavailable("cannot_listen", host=host, port=port, cause=str(error)) from None
    # asyncio sets this only on sockets that it made itself; accepted ones inherit it.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
