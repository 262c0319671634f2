"""The server of `pace host`: one floor, with an invite for each seat."""

from pathlib import Path
from time import monotonic

from websockets.asyncio.server import ServerConnection

from terminal.floor.floor import Floor
from terminal.remote import protocol as wire
from terminal.remote.failures import Cause
from terminal.remote.host import FloorHost
from terminal.remote.invite import file_name, write_private
from terminal.remote.ledger import Ledger
from terminal.remote.server import Server
from terminal.remote.session import Session

GRACE_SECONDS = 3  # after the end, for links that are down to come back and get their scores


class FloorServer(Server):
    host: FloorHost  # made after the server, which is its operator

    def _admit(self, connection: ServerConnection, hello: wire.Hello) -> Session | Cause:
        host = self.host
        if cause := self.keys.objection(hello.seat, hello.secret) or host.seating.objection(hello):
            return cause
        session = Session(connection, hello, host.seating.roles[hello.seat], host)
        return session if host.join(session, hello.cursor) else "busy"

    async def _run_floors(self) -> None:
        while not (self.stopping or self.host.committer.clock.ended):
            self.host.tick()
            await self._wait_a_tick()
        host, deadline = self.host, monotonic() + GRACE_SECONDS
        host.seating.cut.clear()
        while host.seating.lost and not self.stopping and monotonic() < deadline:
            host.tick()
            await self._wait_a_tick()
        host.close()

    def restart(self, floor: Floor) -> None:
        """Put another floor with the same seats under the links, which stay up. Call it on the host's thread."""
        old, self.host = self.host, FloorHost(floor, Ledger(floor.scenario), self.keys.hosting.cover, self)
        self.host.pacer.speed, self.host.pacer.paused = old.pacer.speed, old.pacer.paused
        old.publish(force=True)
        old.committer.finish()
        old.floor.close()
        for session in old.seating.sessions:
            session.owner, session.outbox = self.host, []
            if not self.host.join(session, -1):
                session.owner = old
                session.drop("busy")

    def _hosts(self) -> list[FloorHost]:
        return [self.host]

    def close(self) -> None:
        self.host.floor.close()

    def write_invite(self, seat: str) -> None:
        write_private(Path(self.keys.hosting.invites, file_name(seat)), self.keys.invite(seat).line + "\n")

    def revoke(self, host: FloorHost, seat: str) -> None:
        try:
            self.keys.revoke(seat)
            self.write_invite(seat)
        except OSError as error:
            self.log(f"The new invite of {seat} holds until this host stops, but was not saved: {error}")

    def host_info(self, host: FloorHost) -> wire.HostInfo:
        hosting, invites = self.keys.hosting, {seat: self.keys.invite(seat).line for seat in host.seating.roles}
        return wire.HostInfo(invites, str(self.keys.journal), hosting.scenario, hosting.invites, hosting.cover)
