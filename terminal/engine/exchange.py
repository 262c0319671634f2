"""The exchange as others use it: apply a command, or advance the clock, and get the events."""

from functools import partial
from heapq import heappop
from types import MethodType

from terminal.engine import away, day, entry, its, locks, manual, opening, quoting
from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.crowd import calls, crosses
from terminal.engine.resting import fill_undisplayed
from terminal.engine.room import Room
from terminal.engine.rulebook import Handler
from terminal.engine.rulebooks import RULEBOOKS
from terminal.engine.setup import Role, Setup
from terminal.engine.stock import Stock
from terminal.errors import Refused

_SPECIALISTS = (
    cmd.Quote, cmd.Peg, cmd.Elect, cmd.Execute, cmd.ToManual, cmd.Stop, cmd.Book, cmd.Call, cmd.Demand,
    cmd.Its, cmd.Layoff, cmd.RequestExclusion,
)  # fmt: skip
_ORDERS = (cmd.NewOrder, cmd.Cancel, cmd.Replace)
_CROWD = (cmd.Ask, cmd.Answer, cmd.Waive, cmd.Award, cmd.Cross, cmd.Improve)
MAY_SAY: dict[Role, frozenset[type]] = {
    "market": frozenset({cmd.AwayQuote, cmd.AwayPrint, cmd.Backdrop, cmd.Commit}),
    "firm": frozenset(_ORDERS),
    "broker": frozenset({*_ORDERS, *_CROWD, cmd.Oew, cmd.Inquire}),
    "market-maker": frozenset({*_CROWD, cmd.Cancel}),
    "specialist": frozenset({*_SPECIALISTS, *_ORDERS, *_CROWD, cmd.Oew, cmd.Open, cmd.Halt}),
    "official": frozenset(
        {cmd.Exclude, cmd.Include, cmd.Open, cmd.Halt, cmd.Dividend, cmd.Split, cmd.Tell, cmd.Sequence, cmd.Award}
    ),
}
_ROLE_NAMES: dict[Role, str] = {
    "market": "an away market", "firm": "a member firm", "broker": "a floor broker",
    "market-maker": "a market maker", "specialist": "a specialist", "official": "an official",
}  # fmt: skip


class Exchange:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self._room = room = Room(setup)
        self._book = book = RULEBOOKS[setup.rulebook](room)
        self.timers = room.timers
        # The commonest are bound as methods, which the interpreter calls more cheaply than a partial.
        self._handlers: dict[type, Handler] = {
            cmd.AwayQuote: MethodType(away.quote, room),
            cmd.AwayPrint: MethodType(away.print_sale, book),
            cmd.Backdrop: partial(away.backdrop, room),
            cmd.RequestExclusion: partial(away.request_exclusion, room),
            cmd.Exclude: partial(away.exclude, room),
            cmd.Include: partial(away.include, room),
            cmd.NewOrder: MethodType(entry.enter, book),
            cmd.Cancel: MethodType(entry.cancel, room),
            cmd.Replace: partial(entry.replace, book),
            cmd.Inquire: partial(entry.inquire, room),
            cmd.Quote: partial(quoting.quote, room),
            cmd.Peg: partial(quoting.peg, room),
            cmd.Execute: partial(manual.execute, book),
            cmd.ToManual: partial(manual.to_manual, book),
            cmd.Stop: partial(manual.stop, room),
            cmd.Book: partial(manual.book_order, room),
            cmd.Call: partial(manual.call, room),
            cmd.Commit: partial(its.commit, room),
            cmd.Its: partial(its.send, room),
            cmd.Layoff: partial(its.layoff, room),
            cmd.Open: partial(opening.open_by_hand, book),
            cmd.Halt: partial(day.halt, room),
            cmd.Dividend: partial(day.dividend, book),
            cmd.Split: partial(day.split, book),
            cmd.Tell: partial(day.tell, room),
            cmd.Ask: partial(calls.ask, room),
            cmd.Answer: partial(calls.answer, room),
            cmd.Waive: partial(calls.waive, room),
            cmd.Sequence: partial(calls.rule_on_sequence, room),
            cmd.Award: partial(calls.award, room),
            cmd.Cross: partial(crosses.cross, room),
            cmd.Improve: partial(crosses.improve, room),
            **book.handlers(),
        }
        by_role = {role: {k: h for k, h in self._handlers.items() if k in kinds} for role, kinds in MAY_SAY.items()}
        self._allowed = {actor: by_role[role] for actor, role in room.roles.items()}

    @property
    def now(self) -> int:
        return self._room.now

    def begin(self) -> list[ev.Event]:
        """The events that tell every seat how the floor starts."""
        room = self._room
        for stock in room.stocks.values():
            room.out.append(ev.PhaseChanged(room.now, stock.symbol, stock.phase))
            for name, elections in stock.elections.items() if room.traits.elections else ():
                room.out.append(ev.Elected(room.now, (name,), stock.symbol, elections))
                room.out.append(ev.LockElected(room.now, stock.symbol, name, elections.locked_auto_ex))
        room.timers.start(max(room.now, room.rules.closes), "", lambda: day.close(self._book))
        return self.advance(room.now)

    def advance(self, time: int) -> list[ev.Event]:
        """Move the clock on, firing each timer at its own moment."""
        room = self._room
        while timer := room.timers.pop_due(time):
            room.now = timer.due
            timer.fire()
            self._settle()
        room.now = max(room.now, time)
        events, room.out = room.out, []
        return events

    def set_time(self, time: int) -> None:
        """A quicker `advance`, for a caller that has seen from `timers.next_due` that nothing is due by then."""
        self._room.now = time

    def apply(self, actor: str, command: cmd.Command) -> list[ev.Event]:
        room = self._room
        try:
            try:
                handler = self._allowed[actor][type(command)]
            except KeyError:
                raise Refused(self._why_not(actor, command)) from None
            handler(actor, command)
        except Refused as refusal:
            symbol = getattr(command, "symbol", "")
            return [ev.Refusal(room.now, (actor,), symbol if symbol in room.stocks else "", str(refusal), command)]
        if room.touched:
            self._settle()
            if room.timers.next_due <= room.now:
                return self.advance(room.now)
        events, room.out = room.out, []
        return events

    def _why_not(self, actor: str, command: cmd.Command) -> str:
        role = self._room.roles.get(actor)
        if role is None:
            return f"{actor} has no seat on this floor."
        if type(command) not in self._handlers:
            return f"{self.setup.traits.system} has no such command."
        allowed = " or ".join(_ROLE_NAMES[each] for each, kinds in MAY_SAY.items() if type(command) in kinds)
        return f"That is for {allowed} to say, and {actor} is {_ROLE_NAMES[role]}."

    def _settle(self) -> None:
        """Publish what changed, and let all that follows from it happen."""
        touched = self._room.touched
        while touched:
            self._settle_stock(touched[next(iter(touched))])

    def _settle_stock(self, stock: Stock) -> None:
        room, book = self._room, self._book
        if stock.sales_here:
            crosses.note_sales(room, stock)
        quoting.publish(room, stock)
        while stock.own_prints or stock.elected:
            if stock.own_prints:
                fill_undisplayed(room, stock, stock.own_prints.pop(0))
            else:
                entry.route_afresh(book, stock, heappop(stock.elected)[1])
            quoting.publish(room, stock)
        if stock.phase != "open":
            opening.show_imbalance(room, stock)
        elif stock.working:
            book.market_changed(stock)
        bids, offers = stock.bids, stock.offers
        if bids.locked_since or 0 < offers.away_price <= bids.here_price:
            locks.watch(book, stock, bids)
        if offers.locked_since or 0 < offers.here_price <= bids.away_price:
            locks.watch(book, stock, offers)
        room.touched.pop(stock.symbol, None)
