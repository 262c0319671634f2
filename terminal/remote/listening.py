"""The host's listening socket, and the address that others dial."""

import errno
import ipaddress
import socket
import sys
from contextlib import suppress
from typing import Any

from terminal.errors import BadInput
from terminal.remote.keys import Hosting
from terminal.remote.protocol import MAX_LINKS

# Windows' `select` fails outright on more than 512 sockets, and the event loop has a few of its own.
MAX_SOCKETS = 500 if sys.platform == "win32" else 2 * MAX_LINKS


class Listener(socket.socket):
    """Hangs up on a connection beyond MAX_SOCKETS, those that have yet to finish TLS included."""

    def __init__(self, bound: socket.socket) -> None:
        super().__init__(bound.family, bound.type, bound.proto, bound.detach())
        self._accepted: list[socket.socket] = []

    def accept(self) -> tuple[socket.socket, Any]:
        """asyncio passes over a ConnectionAbortedError in silence, and goes on accepting."""
        try:
            connection, address = super().accept()
        except OSError as error:
            if error.errno in (errno.ECONNRESET, errno.ENOTCONN):  # systems differ on one that was reset as it waited
                raise ConnectionAbortedError from None
            raise
        self._accepted = [each for each in self._accepted if each.fileno() >= 0]
        if len(self._accepted) >= MAX_SOCKETS:
            connection.close()
            raise ConnectionAbortedError
        self._accepted.append(connection)
        return connection, address


def listen(hosting: Hosting, address: str | None, port: int | None) -> socket.socket:
    """Where it listened before, unless told otherwise. `hosting` is brought up to date."""
    named, address = bool(address), (address or hosting.listen).strip("[]")
    port = hosting.port if port is None else port
    try:
        listener = socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET)
    except (OSError, UnicodeError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise BadInput(f"port {port} is in use; is a host already running on it?") from None
        if getattr(error, "errno", None) == errno.EADDRNOTAVAIL:
            cause = f"{address} is not an address of this computer; if that has changed, name the new one with --listen"
            raise BadInput(cause) from None
        raise BadInput(f"cannot listen on {address}: {error}") from None
    bound, hosting.port = listener.getsockname()[:2]
    if named:
        hosting.listen = address
        hosting.address = _own_address() if ipaddress.ip_address(bound).is_unspecified else bound
    return Listener(listener)


def _own_address() -> str:
    """What others should dial when the host listens on every interface."""
    name = socket.gethostname()
    with suppress(OSError):
        return next((each for each in socket.gethostbyname_ex(name)[2] if not each.startswith("127.")), name)
    return name
