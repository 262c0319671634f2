"""The listening end of the links: TLS, the greeting, and reading each link's requests."""

import asyncio
import socket
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Coroutine, Iterable
from contextlib import suppress
from functools import partial
from time import thread_time

import msgspec
from websockets.asyncio.server import ServerConnection, serve
from websockets.exceptions import ConnectionClosed, ConnectionClosedOK

from terminal.remote import protocol as wire
from terminal.remote.failures import Cause
from terminal.remote.gc_scheduler import GcScheduler
from terminal.remote.host import FloorHost
from terminal.remote.keys import HostKeys
from terminal.remote.rate_limiter import RateLimiter
from terminal.remote.session import MeteredConnection, Session

TICK_SECONDS = 0.02
_CLOSING_SECONDS = 2
_ASLEEP_SECONDS = 10  # between two ticks; by then every terminal has hung up


def run_host(serving: Coroutine[None, None, None]) -> None:
    """On the selector loop. With Windows' default, one connection that is reset early stops all accepting."""
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        runner.run(serving)


class Server(ABC):
    """A subclass says who may join and runs the floors."""

    def __init__(self, keys: HostKeys, listener: socket.socket, log: Callable[[str], None]) -> None:
        self.keys, self._listener, self._log = keys, listener, log
        self.stopping = False  # may be set from a signal handler or another thread
        self.gc_scheduler = GcScheduler()  # idle unless the host has the process to itself
        self._sessions: set[Session] = set()
        self._links = 0
        self._ticked = 0.0  # by the wall clock, which alone counts sleep on every system
        self._fault: Exception | None = None

    @abstractmethod
    def _admit(self, connection: ServerConnection, hello: wire.Hello) -> Session | Cause: ...

    @abstractmethod
    async def _run_floors(self) -> None:
        """Return once `stopping` is set or there is nothing left to do. Call `_wait_a_tick` between turns."""

    @abstractmethod
    def _hosts(self) -> Iterable[FloorHost]: ...

    @abstractmethod
    def close(self) -> None:
        """Close the journals, however `run` ended."""

    def log(self, line: str) -> None:
        self._log(line)

    async def run(self) -> None:
        server = await serve(
            self._attend,
            sock=self._listener,
            backlog=wire.MAX_LINKS,
            ssl=self.keys.tls(),
            origins=[None],  # no web page
            compression=None,
            server_header=None,
            open_timeout=wire.HELLO_SECONDS,
            close_timeout=1,
            ping_interval=None,
            max_size=wire.MAX_MESSAGE_BYTES,
            logger=wire.QUIET,
            create_connection=MeteredConnection,
        )
        try:
            await self._run_floors()
        finally:
            self.stopping = True
            for session in self._sessions:
                session.drop(None)
            server.close()
            with suppress(TimeoutError):
                await asyncio.wait_for(server.wait_closed(), _CLOSING_SECONDS)

    async def _wait_a_tick(self) -> None:
        await asyncio.sleep(TICK_SECONDS)
        if self._fault:
            raise self._fault
        before, self._ticked = self._ticked, time.time()
        if before and self._ticked - before > _ASLEEP_SECONDS:
            self._wake(self._ticked - before)
        for session in self._sessions:
            session.release()
        self.gc_scheduler.tick(at_rest=all(host.pacer.paused for host in self._hosts()))

    def _wake(self, after: float) -> None:
        self.log(f"This computer was asleep or stuck for {after:,.0f} s. Floors wait for their seats to come back.")
        for session in self._sessions:
            session.drop("silent")
        for host in self._hosts():
            host.seating.await_people()

    async def _attend(self, connection: ServerConnection) -> None:
        self._links += 1
        try:
            with suppress(ConnectionClosed):
                admitted = await self._greet(connection)
                if isinstance(admitted, Session):
                    await self._listen(admitted)
                else:
                    await connection.send(wire.encode(wire.Bye(admitted)))
        except Exception as error:
            # A floor may be half changed. Stopping leaves a journal that is whole up to its last commit.
            self._fault = error
        finally:
            self._links -= 1

    async def _greet(self, connection: ServerConnection) -> Session | Cause:
        if self._links > wire.MAX_LINKS:
            return "busy"
        try:
            async with asyncio.timeout(wire.HELLO_SECONDS):
                first = await connection.recv(decode=False)
            if msgspec.json.decode(first, type=wire.Versioned).version != wire.VERSION:
                return "version"
            hello = msgspec.json.decode(first, type=wire.Hello)
        except TimeoutError:
            return "silent"
        except (ValueError, RecursionError):
            return "babbling"
        return "busy" if self.stopping else self._admit(connection, hello)

    async def _listen(self, session: Session) -> None:
        on_purpose = False
        work = RateLimiter(wire.MAX_WORK_SHARE, wire.MAX_WORK_BURST)
        self._sessions.add(session)
        self._log_link(session, "joined")
        try:
            while not session.dropped:
                message = await session.connection.recv(decode=False)
                try:
                    request = wire.read_request.decode(message)
                except (ValueError, RecursionError):
                    session.drop("babbling")
                else:
                    began = thread_time()
                    session.receive(partial(self._answer, session, request))
                    # The other seats' turn, however much this one has queued; a longer one if its requests are dear.
                    ahead = 0 if session.steers else work.spend(thread_time() - began)
                    await asyncio.sleep(min(ahead, wire.PING_SECONDS))
        except ConnectionClosedOK:
            on_purpose = not session.dropped
        finally:
            session.dropped = True
            self._sessions.remove(session)
            session.owner.leave(session, on_purpose=on_purpose)
            self._log_link(session, "left" if on_purpose else "lost its link")

    def _log_link(self, session: Session, what: str) -> None:
        if not session.watching and not self.stopping:
            self.log(f"{session.seat} {what}")

    def _answer(self, session: Session, request: wire.Request) -> None:
        if isinstance(request, wire.Ping):
            session.delay_ms = request.delay_ms
            session.send(wire.Pong(request.sent))
        else:
            session.owner.answer(session, request)
