"""The exchange as others use it: apply a command, or advance the clock, and get the events."""

from collections.abc import Iterable
from functools import partial
from heapq import heappop
from types import MethodType

from terminal.engine import (
    away,
    complaints,
    day,
    duties,
    entry,
    injections,
    its,
    layoff_record,
    locks,
    manual,
    opening,
    quoting,
    restoring,
)
from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.crowd import calls, crosses
from terminal.engine.resting import fill_undisplayed
from terminal.engine.rulebook import Handler
from terminal.engine.rulebooks import RULEBOOKS
from terminal.engine.setup import Role, Setup
from terminal.engine.state import ExchangeState
from terminal.engine.stock import Stock
from terminal.errors import Refused

_ROLE_NAMES: dict[Role, str] = {
    "market": "an away market", "firm": "a member firm", "broker": "a floor broker",
    "market-maker": "a market maker", "specialist": "a specialist", "official": "an official",
}  # fmt: skip


class Exchange:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self._state = state = ExchangeState(setup)
        self._rulebook = rulebook = RULEBOOKS[setup.rulebook](state)
        self.timers = state.timers
        self.failed = False  # something unexpected was raised part way through a command or a timer
        self._duties = duties.reviews_of(state)
        # The commonest are bound as methods, which the interpreter calls more cheaply than a partial.
        self._handlers: dict[type, Handler] = {
            cmd.AwayQuote: MethodType(away.quote, state),
            cmd.AwayPrint: MethodType(away.print_sale, rulebook),
            cmd.Backdrop: partial(away.backdrop, state),
            cmd.RequestExclusion: partial(away.request_exclusion, state),
            cmd.Exclude: partial(away.exclude, state),
            cmd.Include: partial(away.include, state),
            cmd.NewOrder: MethodType(entry.enter, rulebook),
            cmd.Cancel: MethodType(entry.cancel, state),
            cmd.Replace: partial(entry.replace, rulebook),
            cmd.Inquire: partial(entry.inquire, state),
            cmd.Quote: partial(quoting.quote, state),
            cmd.Peg: partial(quoting.peg, state),
            cmd.Execute: partial(manual.execute, rulebook),
            cmd.ToManual: partial(manual.to_manual, rulebook),
            cmd.Stop: partial(manual.stop, state),
            cmd.Book: partial(manual.book_order, state),
            cmd.Call: partial(manual.call, state),
            cmd.Commit: partial(its.commit, state),
            cmd.Its: partial(its.send, state),
            cmd.Layoff: partial(its.layoff, state),
            cmd.SubmitLayoffs: partial(layoff_record.submit, state),
            cmd.Complain: partial(complaints.complain, state),
            cmd.Satisfy: partial(complaints.satisfy, state),
            cmd.Dispute: partial(complaints.dispute, state),
            cmd.Open: partial(opening.open_by_hand, rulebook),
            cmd.Halt: partial(day.halt, state),
            cmd.Dividend: partial(day.dividend, state),
            cmd.Split: partial(day.split, state),
            cmd.Tell: partial(day.tell, state),
            cmd.News: partial(injections.check_news, state),
            cmd.Lock: partial(injections.check_lock, state),
            cmd.Burst: partial(injections.check_burst, state),
            cmd.Ask: partial(calls.ask, state),
            cmd.Answer: partial(calls.answer, state),
            cmd.Waive: partial(calls.waive, state),
            cmd.Sequence: partial(calls.rule_on_sequence, state),
            cmd.Award: partial(calls.award, state),
            cmd.Cross: partial(crosses.cross, state),
            cmd.Improve: partial(crosses.improve, state),
            **rulebook.handlers(),
        }
        by_role = {
            role: {kind: handler for kind, handler in self._handlers.items() if role in cmd.speakers_of(kind)}
            for role in _ROLE_NAMES
        }
        self._allowed = {actor: by_role[role] for actor, role in state.roles.items()}

    @property
    def now(self) -> int:
        return self._state.now

    def begin(self) -> list[ev.Event]:
        """The events that tell every seat how the floor starts."""
        state = self._state
        for stock in state.stocks.values():
            state.out.append(ev.PhaseChanged(state.now, stock.symbol, stock.phase))
            for name, elections in stock.elections.items() if state.traits.elections else ():
                state.out.append(ev.Elected(state.now, (name,), stock.symbol, elections))
                state.out.append(ev.LockElected(state.now, stock.symbol, name, elections.locked_auto_ex))
        state.timers.start(max(state.now, state.rules.closes), "", lambda: day.close(self._rulebook))
        for reviews in self._duties.values():
            for review in reviews:
                review()
        return self.advance(state.now)

    def restore(self, snapshot: Iterable[ev.Event], now: int) -> None:
        """In place of `begin`: stand as one seat's snapshot shows. `terminal.engine.restoring` gives the limits."""
        self._state.now = now
        restoring.restore(self._state, snapshot)
        self._settle()
        self._state.out = []

    def advance(self, time: int) -> list[ev.Event]:
        """Move the clock on, firing each timer at its own moment."""
        state = self._state
        try:
            while timer := state.timers.pop_due(time):
                state.now, fire = timer
                fire()
                self._settle()
        except BaseException:
            self.failed = True
            raise
        state.now = max(state.now, time)
        events, state.out = state.out, []
        return events

    def apply(self, actor: str, command: cmd.Command, time: int = 0) -> list[ev.Event]:
        """`time` spares a call of `advance` to one who has seen from `timers.next_due` that nothing is due by then."""
        state = self._state
        if time:
            state.now = time
        try:
            try:
                handler = self._allowed[actor][type(command)]
            except KeyError:
                raise Refused(self._why_not(actor, command)) from None
            handler(actor, command)
        except Refused as refusal:
            symbol = getattr(command, "symbol", "")
            return [ev.Refusal(state.now, (actor,), symbol if symbol in state.stocks else "", str(refusal), command)]
        except BaseException:
            self.failed = True
            raise
        if state.touched:
            self._settle()
            if state.timers.next_due <= state.now:
                return self.advance(state.now)
        events, state.out = state.out, []
        return events

    def _why_not(self, actor: str, command: cmd.Command) -> str:
        role = self._state.roles.get(actor)
        if role is None:
            return f"{actor} has no seat on this floor."
        if type(command) not in self._handlers:
            return f"{self.setup.traits.system} has no such command."
        allowed = " or ".join(name for each, name in _ROLE_NAMES.items() if each in cmd.speakers_of(type(command)))
        return f"That is for {allowed} to say, and {actor} is {_ROLE_NAMES[role]}."

    def _settle(self) -> None:
        """Publish each changed quote, then run the stops, lock-ins and lock timers that depend on it."""
        touched = self._state.touched
        try:
            while touched:
                self._settle_stock(touched[next(iter(touched))])
        except BaseException:
            self.failed = True
            raise

    def _settle_stock(self, stock: Stock) -> None:
        state, rulebook = self._state, self._rulebook
        if stock.sales_here:
            crosses.note_sales(state, stock)
        quoting.publish(state, stock)
        while stock.own_prints or stock.elected:
            if stock.own_prints:
                fill_undisplayed(state, stock, stock.own_prints.pop(0))
            else:
                entry.route_afresh(rulebook, stock, heappop(stock.elected)[1])
            quoting.publish(state, stock)
        if stock.phase != "open":
            opening.show_imbalance(state, stock)
        elif stock.working:
            rulebook.market_changed(stock)
        bids, offers = stock.bids, stock.offers
        if bids.locked_since or 0 < offers.away_price <= bids.here_price:
            locks.watch(rulebook, stock, bids)
        if offers.locked_since or 0 < offers.here_price <= bids.away_price:
            locks.watch(rulebook, stock, offers)
        if stock.complaints:
            complaints.close_ended_locks(state, stock)
        if stock.watched:
            for review in self._duties[stock.symbol]:
                review()
        state.touched.pop(stock.symbol, None)
