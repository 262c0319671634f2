"""A round while it runs: its floors, who sits where on them, and the invites to them."""

import dataclasses
import time
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self, cast

from msgspec.structs import replace

from terminal.course import work_orders
from terminal.course.folder import Course
from terminal.course.records import Placement, Round
from terminal.engine.clock import seconds
from terminal.engine.commands import Command, Tell
from terminal.engine.setup import OFFICIAL
from terminal.english import listed
from terminal.errors import BadInput
from terminal.floor.entries import JournalEntry
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.policy import EXAM, PRACTICE, Policy
from terminal.remote.class_messages import HostedKind, RoundState, SeatOffer, StartRound
from terminal.remote.classroom.floor_plan import posts, rotate, size_floor
from terminal.remote.classroom.injections import DueInjections, injections_among, is_shared, was_refused
from terminal.remote.floor_server import GRACE_SECONDS
from terminal.remote.host import FloorHost, Operator
from terminal.remote.keys import HostKeys
from terminal.remote.ledger import Ledger, outcome, resume_floor
from terminal.remote.protocol import Ack
from terminal.remote.seating import seats_of, with_stand_ins
from terminal.scenario.loading import MAX_SEED, load
from terminal.scenario.model import Scenario

MAX_HEATS = 200  # each trainee has two links, and a host takes about 500
_SCORING_SHARE = 0.02  # of the host's time, for the scores so far
_ABREAST_SECONDS = 1  # heats this close in real time differ only by when they had their turns


@dataclass
class RoundFloor:
    """One floor of a round, named by its journal's place in the course."""

    name: str
    host: FloorHost
    injections: DueInjections
    ticked: float = 0
    ended: float = 0  # when it was first seen to have ended
    orders: dict[str, deque[work_orders.WorkOrder]] = field(default_factory=dict)  # yet to be given, by seat


class LiveRound:
    """All that it needs to carry on after a kill is in the course, the host's keys and the journals."""

    def __init__(
        self, course: Course, keys: HostKeys, operator: Operator, record: Round, scenario: Scenario, policy: Policy
    ) -> None:
        self.record, self.scenario, self._policy = record, scenario, policy
        self._course, self._keys, self._operator = course, keys, operator
        self.frozen, self.speed = True, 1.0
        self.placements = {each.trainee: each for each in course.placements(record.number)}
        self.floors: dict[str, RoundFloor] = {}
        self.unopened: deque[str] = deque()  # heats open a few at a time, so that the host keeps answering
        self.totals: dict[int, float] = {}  # by trainee, specialists' scores a moment ago
        self._scored: dict[int, float] = {}  # and when that was
        self._score_at = 0.0
        self._injected: dict[str, JournalEntry] = {}  # in heats, by token
        self._invites: dict[str, str] = {}  # by secret
        self.trouble = ""

    @classmethod
    def start(
        cls, course: Course, keys: HostKeys, operator: Operator, asked: StartRound, present: Sequence[int]
    ) -> Self:
        if not present:
            raise BadInput("Nobody has been admitted yet, so there is nobody to seat.")
        scenario = _scenario(asked)
        policy = EXAM if asked.exam else PRACTICE
        policy = replace(policy, assistance=asked.assistance or policy.assistance)
        if asked.kind == "floor":
            scenario, seats = size_floor(scenario, len(present), len(course.trainees()) - len(present))
            shared = {each.number for each in course.rounds() if each.kind == "floor"}
            seat_of = rotate(scenario.setup, seats, present, [x for x in course.placements() if x.round in shared])
        else:
            seat_of = dict.fromkeys(present, scenario.seat)
        with course.transaction():
            title = scenario.setup.title or scenario.name
            record = course.start_round(asked.kind, title, asked.scenario, scenario.seed, bool(asked.exam))
            _set_aside(course, record.number)
            keys.forget(lambda holder: holder.startswith("rounds/") and int(holder.split("/")[1]) < record.number - 1)
            live = cls(course, keys, operator, record, scenario, policy)
            live._place(seat_of)
            live._open(live.unopened.popleft())  # its journal is what the others are made from after a kill
        return live

    @classmethod
    def resume(cls, course: Course, keys: HostKeys, operator: Operator, record: Round) -> Self | None:
        """None if no journal of it can be read. A floor that cannot be carried on is graded as it stands."""
        live, unopened, resumed = None, [], []
        for name in dict.fromkeys(each.journal for each in course.placements(record.number)):
            path = course.folder / name
            try:
                if not path.exists():
                    unopened.append(name)
                    continue
                with JournalReader(path) as reader:
                    live = live or cls(course, keys, operator, record, _as_run(reader), reader.policy)
                    ended = reader.finished
                    had = injections_among(reader.inputs, reader.heading.seat) if record.kind == "heats" else {}
                live._injected |= {token: each for token, each in had.items() if not was_refused(each)}
                if not ended:
                    resumed.append((name, *resume_floor(path, PRACTICE), had))
            except BadInput as error:
                operator.log(f"Not resumed: {error}")
        if live:
            live.unopened += unopened
            for each in resumed:
                live._add(*each)
        return live

    def seat_latecomers(self, trainees: Sequence[int]) -> None:
        """A heat starts from its beginning. On one floor, each takes over a robot's post."""
        late = [each for each in trainees if each not in self.placements]
        if self.record.kind == "heats":
            seats = [self.scenario.seat] * len(late)
        else:
            taken = {each.seat for each in self.placements.values()}
            setup = self.scenario.setup
            others = (name for name, role in setup.roles().items() if role in ("broker", "firm"))
            seats = [name for name in (*(each.name for each in posts(setup)), *others) if name not in taken]
        with self._course.transaction():
            self._place(dict(zip(late, seats, strict=False)))
        if left := late[len(seats) :]:
            names = listed((self._course.trainee(each).name for each in left), "and")
            raise BadInput(f"This floor has no seat left for {names}. The next round will have.")

    def _place(self, seat_of: dict[int, str]) -> None:
        number, heats, roles = self.record.number, self.record.kind == "heats", seats_of(self.scenario.setup)
        if heats and len(self.placements) + len(seat_of) > MAX_HEATS:
            raise BadInput(f"A round may have at most {MAX_HEATS} heats.")
        placed = [
            self._course.place(
                number, who, seat, roles[seat], self._course.journal_path(number, who if heats else None)
            )
            for who, seat in seat_of.items()
        ]
        try:
            self._keys.issue(f"{x.journal}/{seat}" for x in placed for seat in (x.seat, OFFICIAL, self._observer))
        except OSError as error:
            raise BadInput(f"The host's keys cannot be saved ({error.strerror}).") from None
        known = {each.journal for each in self.placements.values()}
        self.unopened += dict.fromkeys(each.journal for each in placed if each.journal not in known)
        self.placements.update((each.trainee, each) for each in placed)
        for each in placed:
            if floor := self.floors.get(each.journal):
                self._queue_orders(floor, each)

    @property
    def _observer(self) -> str:
        return next(seat for seat, role in seats_of(self.scenario.setup).items() if role == "observer")

    def _open(self, name: str) -> None:
        seated = [each for each in self.placements.values() if each.journal == name]
        trainee = self._course.trainee(seated[0].trainee).name if self.record.kind == "heats" else ""
        policy, people = replace(self._policy, trainee=trainee), [each.seat for each in seated]
        floor = Floor(self.scenario, people=people, policy=policy, journal=self._course.folder / name)
        self._add(name, floor, Ledger(self.scenario))

    def _add(self, name: str, floor: Floor, ledger: Ledger, had: Collection[str] = ()) -> None:
        """`had` is the tokens of the injections that its journal holds."""
        host = FloorHost(floor, ledger, self._keys.hosting.cover, self._operator)
        host.pacer.speed = self.speed
        host.freeze(self._is_frozen(name))
        self.floors[name] = RoundFloor(name, host, injections := DueInjections(host))
        if self.record.kind == "heats":
            host.share = self._share
            injections.add(sorted((x for x in self._injected.values() if x.token not in had), key=lambda x: x.time))
        for placement in self.placements.values():
            if placement.journal == name:
                self._queue_orders(self.floors[name], placement)

    def _queue_orders(self, floor: RoundFloor, placement: Placement) -> None:
        floor.orders[placement.seat] = deque(x for x in self._orders(placement) if x.due > floor.host.floor.now)

    def _orders(self, placement: Placement) -> list[work_orders.WorkOrder]:
        works = placement.role in ("broker", "firm")
        return work_orders.orders_to_work(self.scenario.setup, self.scenario.seed, placement.seat) if works else []

    def attend(self, placement: Placement) -> None:
        """The trainee has sat down. A latecomer's heat has waited for that."""
        if not placement.attended:
            self._course.attend(placement.round, placement.trainee)
            self.placements[placement.trainee] = replace(placement, attended=True)
            if self.record.kind == "heats":
                self.floors[placement.journal].host.freeze(self.frozen)

    def _share(self, actor: str, command: Command, token: str) -> Ack | None:
        """The heat that is furthest on judges it and has it at once. The others have it on reaching that time."""
        if not is_shared(actor, command, self.scenario.seat):
            return None
        if token in self._injected:
            return Ack(token)  # sent again after a restart
        if len(self.floors) + len(self.unopened) < len(self.placements) or any(x.ended for x in self.floors.values()):
            raise BadInput("Some heats have ended, so this could not reach them all. You can still write to a trainee.")
        first = max(self.floors.values(), key=lambda each: each.host.floor.now)
        first.injections.reach(now := first.host.floor.now)
        ack = outcome(token, actor, command, first.host.floor.submit(actor, command, token=token))
        first.host.publish()
        if ack.refusal:
            raise BadInput(ack.refusal)
        self._injected[token] = entry = JournalEntry(now, actor, command, [], token, True)
        for floor in self.floors.values():
            floor.injections.add([entry] if floor is not first else [])
        return ack

    def _level(self) -> None:
        """Bring the heats that run abreast to one floor time."""
        latest = max((each.host.floor.now for each in self.floors.values()), default=0)
        for floor in list(self.floors.values()):
            if not floor.host.pacer.paused and latest - floor.host.floor.now < seconds(_ABREAST_SECONDS * self.speed):
                try:
                    floor.injections.reach(latest)
                except Exception as error:
                    self.abandon(floor.host, error)

    def freeze(self, frozen: bool) -> None:
        self._level()
        self.frozen = frozen
        for name, floor in self.floors.items():
            floor.host.freeze(self._is_frozen(name))

    def _is_frozen(self, floor: str) -> bool:
        awaited = not any(each.attended for each in self.placements.values() if each.journal == floor)
        return self.frozen or (self.record.kind == "heats" and awaited)

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        for floor in self.floors.values():
            floor.host.pacer.speed = speed

    def end(self) -> None:
        self.unopened.clear()
        self._level()
        for floor in self.floors.values():
            floor.host.floor.end()

    @property
    def over(self) -> bool:
        """A heat to which nobody came does not keep the others waiting once they have all ended."""
        if self.unopened or self.record.kind == "floor":
            return not self.floors and not self.unopened
        played = {each.journal for each in self.placements.values() if each.attended}
        return not self.floors or (bool(played) and played.isdisjoint(self.floors))

    def turns(self, every: float, *, scoring: bool) -> Iterator[None]:
        """Run each floor whose turn has come, pausing after each so that links can be answered."""
        if self.unopened:
            try:
                self._open(self.unopened.popleft())
            except BadInput as error:
                self._report(f"A heat could not be opened: {error}")
            yield
        for floor in list(self.floors.values()):
            if (now := time.monotonic()) - floor.ticked < every or floor.name not in self.floors:
                continue
            floor.ticked = now
            try:
                self._run(floor, now)
            except Exception as error:
                self.abandon(floor.host, error)
            yield
        if scoring and (began := time.monotonic()) > self._score_at:
            self._score_next()
            self._score_at = began + (time.monotonic() - began) / _SCORING_SHARE

    def _score_next(self) -> None:
        """One specialist at a time, the longest unscored first."""
        live = (x for x in self.placements.values() if x.role == "specialist" and x.journal in self.floors)
        if due := min(live, key=lambda each: self._scored.get(each.trainee, 0), default=None):
            self._scored[due.trainee] = time.monotonic()
            self._score(self.floors[due.journal], due)

    def _score(self, floor: RoundFloor, placement: Placement) -> None:
        try:
            self.totals[placement.trainee] = floor.host.ledger.card(placement.seat, floor.host.floor.now).total
        except Exception as error:  # the leaderboard is not worth a floor
            self.trouble = f"A score so far could not be worked out: {error!r}"

    def _run(self, floor: RoundFloor, now: float) -> None:
        host = floor.host
        for seat, orders in floor.orders.items():
            while orders and orders[0].start <= host.floor.now:
                host.floor.submit(OFFICIAL, Tell(orders.popleft().text, seat))
        floor.injections.reach(host.floor.now)
        host.tick()
        if host.committer.clock.ended:
            floor.ended = floor.ended or now
            host.seating.cut.clear()
            if not host.seating.lost or now - floor.ended > GRACE_SECONDS:
                for each in self.placements.values():
                    if (each.journal, each.role) == (floor.name, "specialist"):
                        self._score(floor, each)
                del self.floors[floor.name]
                host.close()

    def abandon(self, host: FloorHost, error: Exception) -> None:
        """A fault on one floor stops that floor alone. It is graded on what its journal holds."""
        for floor in [each for each in self.floors.values() if each.host is host]:
            self._report(f"{floor.name} has stopped on an unexpected error: {error!r}")
            del self.floors[floor.name]
        for session in host.seating.sessions:
            session.drop("ended")
        host.floor.close()

    def _report(self, trouble: str) -> None:
        self.trouble = trouble
        self._operator.log(trouble)

    def close(self) -> None:
        while self.floors:
            self.floors.popitem()[1].host.close()

    def invite(self, floor: str, seat: str) -> str:
        if (secret := self._keys.hosting.secrets[holder := f"{floor}/{seat}"]) not in self._invites:
            self._invites[secret] = dataclasses.replace(self._keys.invite(holder), seat=seat).line
        return self._invites[secret]

    def offer(self, trainee: int) -> SeatOffer | None:
        placement = self.placements.get(trainee)
        if not placement or not (floor := self.floors.get(placement.journal)):
            return None
        record, seat, setup = self.record, placement.seat, self.scenario.setup
        view = floor.host.floor.views.seats[seat]
        sent = [*view.orders.values(), *view.finished.values()] if not view.specialist else []
        orders = tuple(
            (x, work_orders.shares_done(x, seat, sent)) for x in self._orders(placement) if x.start <= view.now
        )
        if not view.specialist:
            briefing = work_orders.briefing(setup, seat)
        elif seat == self.scenario.seat and record.kind == "heats":
            briefing = setup.briefing
        else:
            site = f"at {view.specialist.location}" if view.specialist.remote else "on the floor"
            briefing = (
                f"You are Post {seat}, a {view.specialist.role} specialist {site}, in {listed(view.symbols, 'and')}. "
                "Keep a quote in each, and work the orders that wait in your manual-ex window."
            )
        kind, invite = cast(HostedKind, record.kind), self.invite(floor.name, seat)
        return SeatOffer(record.number, record.title, kind, record.exam, seat, placement.role, briefing, orders, invite)

    def state(self) -> RoundState:
        record, setup, floors = self.record, self.scenario.setup, list(self.floors.values())
        first = next((each for each in floors if not each.host.frozen), floors[0] if floors else None)
        clock = first.host.committer.clock if first else None
        trouble = next(filter(None, (each.host.committer.clock.trouble for each in floors)), self.trouble)
        return RoundState(
            record.number,
            cast(HostedKind, record.kind),
            record.title,
            record.exam,
            self.frozen and all(each.host.frozen for each in floors),
            clock.speed if clock else self.speed,
            clock.now if clock else setup.end,
            setup.end,
            self.invite(first.name, OFFICIAL) if first else "",
            self.invite(first.name, self._observer) if first else "",
            trouble,
        )


def _as_run(reader: JournalReader) -> Scenario:
    return dataclasses.replace(reader.scenario(recordings=True), seat=reader.heading.seat)


def _scenario(asked: StartRound) -> Scenario:
    scenario = with_stand_ins(load(asked.scenario))
    setup, seed = scenario.setup, scenario.seed if asked.seed is None else asked.seed
    if abs(seed) > MAX_SEED:
        raise BadInput(f"A seed is from -{MAX_SEED} to {MAX_SEED}.")
    playable = [name for name, role in seats_of(setup).items() if role in ("specialist", "broker", "firm")]
    if (seat := asked.seat or scenario.seat) not in playable and (asked.kind == "heats" or asked.seat):
        raise BadInput(f"The seat of a heat is one of {listed(playable)}.")
    if asked.minutes:
        setup = replace(setup, end=min(setup.end, setup.start + max(1, seconds(60 * asked.minutes))))
    return dataclasses.replace(scenario, setup=setup, seed=seed, seat=seat)


def _set_aside(course: Course, number: int) -> None:
    """Journals that the course does not know of: a host was killed as this round began."""
    folder = course.round_folder(number)
    try:
        if any(folder.iterdir()):
            folder.rename(folder.with_name(f"{folder.name}-unrecorded-{time.time_ns()}"))
            folder.mkdir()
    except OSError as error:
        raise BadInput(f"the round's folder cannot be used ({error.strerror})", str(folder)) from None
