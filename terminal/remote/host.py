"""The host of one floor."""

from collections.abc import Callable
from functools import partial
from time import monotonic
from typing import Protocol

from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.errors import BadInput
from terminal.floor.entries import HINT
from terminal.floor.floor import Floor
from terminal.floor.pacer import Pacer
from terminal.remote import protocol as wire
from terminal.remote.access import check_speaker
from terminal.remote.committer import Committer
from terminal.remote.failures import FROZEN
from terminal.remote.fanout import HEARTBEAT_SECONDS, FanOut
from terminal.remote.ledger import Ledger, outcome
from terminal.remote.seating import Seating
from terminal.remote.session import Session
from terminal.review.scorecard import Scorecard
from terminal.scenario.language import read_command

_CHECKPOINT_SECONDS = 1.0  # how much of a quiet clock a crash can lose
_CARDS_A_TICK = 3  # of a ranking; fifty at once would hold up every answer
_INJECTED: dict[type, type[cmd.Command]] = {wire.Burst: cmd.Burst, wire.Jump: cmd.News, wire.Lock: cmd.Lock}


class Operator(Protocol):
    """What a floor's host needs from the server that runs it."""

    stopping: bool

    def log(self, line: str) -> None: ...

    def revoke(self, host: "FloorHost", seat: str) -> None: ...

    def host_info(self, host: "FloorHost") -> wire.HostInfo: ...


class FloorHost:
    """Joins a floor's pacer, committer, seating and fan-out, and answers its links. It owns no socket, key or timer."""

    def __init__(self, floor: Floor, ledger: Ledger, cover_seconds: float, operator: Operator) -> None:
        self.floor, self.ledger, self._operator = floor, ledger, operator
        self.pacer = Pacer(floor)
        self.frozen = False
        # Is offered the instructor's commands, with actor and token. It answers those that are not for one floor alone.
        self.share: Callable[[str, cmd.Command, str], wire.Ack | None] = lambda actor, command, token: None
        self.seating = Seating(floor, cover_seconds)
        self.committer = Committer(self.pacer, ledger, operator.log, self.publish)
        self._fanout = FanOut(floor, ledger, self.seating.sessions)
        self._checkpoint = self._roll_sent = 0.0
        self._cards: list[Scorecard] | None = None  # so far, of a ranking that has been asked for

    def tick(self) -> None:
        now, trouble = monotonic(), bool(self.committer.clock.trouble)
        if not self.seating.is_awaiting():
            self.pacer.tick()
            self.seating.cover()
        if now - self._checkpoint > _CHECKPOINT_SECONDS:
            self._checkpoint = now
            self.publish(force=trouble or not self.pacer.paused)
        elif not trouble:
            self.publish()
        self._fanout.tick()
        self._rank()
        if now - self._roll_sent > HEARTBEAT_SECONDS:
            self._send_roll()

    def _rank(self) -> None:
        if (cards := self._cards) is None:
            return
        ledger, now = self.ledger, self.committer.clock.now
        cards += [ledger.card(seat, now) for seat in ledger.ranked[len(cards) : len(cards) + _CARDS_A_TICK]]
        if len(cards) == len(ledger.ranked):
            self._cards = None
            self.tell_consoles(ledger.ranking(now, cards))

    def publish(self, *, force: bool = False) -> bool:
        """Write the journal, then send what it holds. False, with the floor paused, if it cannot be written."""
        events = self.committer.commit(force=force, frozen=self.frozen)
        if events:
            self._checkpoint = monotonic()  # their batch holds the clock
        self._fanout.distribute(events, self.committer.clock)
        if any(type(event) is ev.Exclusion for event in events):
            self.tell_consoles(wire.Record(tuple(self.ledger.exclusions.spells)))
        return not self.committer.clock.trouble

    def freeze(self, frozen: bool) -> None:
        """Stop or start the clock and the seats' commands together."""
        self.frozen = self.pacer.paused = frozen
        self.publish(force=True)

    def close(self) -> None:
        """Hang up on every link. If the floor has ended, each specialist first learns its own score."""
        self.publish(force=True)
        self.committer.finish()
        self._send_roll()
        ranking = self.ledger.ranking(self.floor.now) if self.committer.clock.ended else None
        for session in self.seating.sessions:
            if ranking:
                own = tuple(each for each in ranking.standings if session.steers or each.seat == session.seat)
                session.send(wire.Ranking(ranking.time, own))
            session.release(everything=True)
            session.drop("ended" if ranking else None)
        self.floor.close()

    def tell_consoles(self, reply: wire.Reply) -> None:
        for session in self.seating.consoles():
            session.send(reply)

    def _send_roll(self) -> None:
        self._roll_sent = monotonic()
        if self.seating.consoles():
            self.tell_consoles(self.seating.roll())

    def join(self, session: Session, cursor: int, person: str = "") -> bool:
        """Seat a link and bring it up to date. False while the views hold what the journal does not."""
        if not self.publish():
            return False
        self.seating.sit(session, person)
        self.committer.commit(force=False, frozen=self.frozen)  # the seat taken, which has no events
        self.ledger.people.add(session.seat)
        self._fanout.welcome(session, cursor)
        if session.steers:
            session.send(self._operator.host_info(self))
            session.send(wire.Record(tuple(self.ledger.exclusions.spells)))
            self._send_roll()
        return True

    def leave(self, session: Session, *, on_purpose: bool) -> None:
        self.seating.leave(session, on_purpose=on_purpose)

    def answer(self, session: Session, request: wire.Request) -> None:
        if isinstance(request, wire.Say):
            self._say(session, request)
        elif session.steers:
            self.steer(request)
        else:
            session.drop("babbling")

    def _say(self, session: Session, say: wire.Say) -> None:
        actor = say.actor or session.seat
        try:
            check_speaker(session, actor, self.floor.setup)
            ack = self.ledger.recall(actor, say.token) or self._act(session, say, actor)
        except BadInput as error:
            ack = wire.Ack(say.token, error.cause, journalled=False)
        if ack.journalled or (self.committer.waiting and not self.committer.clock.trouble):
            self.committer.when_safe(partial(self._fanout.acknowledge, session, ack))
        else:
            self._fanout.acknowledge(session, ack)

    def _act(self, session: Session, say: wire.Say, actor: str) -> wire.Ack:
        if isinstance(say.what, wire.Hint) and session.role == "specialist" and not self.floor.ended:
            self.floor.note(actor, HINT, say.what.text)  # however late, since the seat has had it
            self.ledger.remember(actor, ack := wire.Ack(say.token))
            return ack
        if say.late:
            raise BadInput("The link broke before this command reached the host, so it was not carried out.")
        if self.committer.clock.trouble or self.floor.ended:
            raise BadInput(self.committer.clock.trouble or "The floor has ended.")
        if self.frozen and not session.steers:
            raise BadInput(FROZEN)
        if isinstance(what := say.what, str):
            command = read_command(what, self.floor.setup, actor)
        elif session.steers and type(what) in _INJECTED:
            command = _INJECTED[type(what)](**{name: getattr(what, name) for name in what.__struct_fields__})
        else:
            raise BadInput("Only the instructor may do that.")
        shared = self.share(actor, command, say.token) if session.steers else None
        ack = shared or outcome(say.token, actor, command, self.floor.submit(actor, command, token=say.token))
        self.ledger.remember(actor, ack)
        return ack

    def steer(self, steering: wire.Request) -> None:
        pacer, seating = self.pacer, self.seating
        match steering:
            case wire.SetPaused(paused):
                pacer.paused, self.frozen = paused, self.frozen and paused
            case wire.SetSpeed(speed):
                pacer.speed = speed
            case wire.StepOn():
                pacer.paused = True
                self.floor.step()
            case wire.End():
                self.floor.end()
            case wire.Rank():
                self._cards = self._cards or []
                self._rank()
            case wire.Suspend():
                self._operator.stopping = True
            case wire.Slow(seat, lag_ms) if seating.is_controlled(seat):
                seating.slow(seat, lag_ms)
            case wire.Cut(seat, cut) if seating.is_controlled(seat):
                seating.set_cut(seat, cut)
            case wire.Revoke(seat) if seating.is_controlled(seat):
                seating.hang_up(seat, "revoked")
                self._operator.revoke(self, seat)
                self.tell_consoles(self._operator.host_info(self))
        self.publish(force=True)
        self._send_roll()
