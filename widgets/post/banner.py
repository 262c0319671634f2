"""One line that always says the most pressing thing. It keeps its height, so nothing below it ever shifts."""

import re
from collections.abc import Callable, Hashable
from itertools import takewhile
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QSizePolicy

from terminal.engine.clock import SECOND, show_time
from terminal.engine.events import Announced, LaidOff, Notice
from terminal.engine.layoffs import UNFILLED
from terminal.engine.prices import DOLLAR, QUOTE_WORD, SIDES, Side, show_money
from terminal.engine.setup import OFFICIAL
from terminal.english import counted, listed
from terminal.explain.complaints import grievance
from terminal.view.board import NEWS, StockBoard, symbols_named
from terminal.view.complaints import open_complaints
from terminal.view.duties import RunningDuty, lacking_sides, limit_use, running_duties, widest_quote
from terminal.view.mark_outs import order_of
from terminal.view.worth import HEDGE_WITHIN, NEWS_WARNING, informed_shares, recent_trades
from widgets.kit.bindings import key_of
from widgets.kit.controls import plain_tip
from widgets.kit.keymap import Keymap
from widgets.kit.palettes import Tone
from widgets.kit.status_line import StatusLine
from widgets.kit.theme import theme
from widgets.post.danger import DangerButtons
from widgets.post.live import Live
from widgets.post.phrases import STATE_TONES, countdown
from widgets.post.post import Post

_BREACH_SHOWS = 12 * SECOND
_NEWS_SHOWS = 15 * SECOND
_NEWS_COMES_FIRST = 6 * SECOND
_DUTY_COMES_FIRST = 10 * SECOND
_ANNOUNCEMENT_COMES_FIRST = 30 * SECOND
_UNFILLED_SHOWS = 10 * SECOND
_ORDER_IS_NEW = 4 * SECOND


class Headline(NamedTuple):
    word: str
    tone: Tone
    text: str


def headline(post: Post) -> Headline:
    view, status = post.view, post.status
    if not status.connected:
        return Headline(
            "STALE", "bad", status.trouble or "The link to the floor is down. Trading is off until it is back."
        )
    if status.trouble:
        return Headline("STOPPED", "bad", status.trouble)
    if status.ended:
        breaches = sum(breach.by == view.seat for breach in view.breaches)
        result = f"Profit and loss {show_money(view.profit())}; breaches {breaches}." if view.specialist else ""
        return Headline("ENDED", "accent", f"The floor ended at {show_time(view.now)}. {result}")
    if status.frozen and not post.can_steer:
        return Headline("FROZEN", "warn", "The instructor has stopped the clock. Nobody can trade until it runs.")
    if pressing := _pressing(post):
        return pressing._replace(text=pressing.text + " The clock is paused." * status.paused)
    if status.paused:
        return Headline(
            "PAUSED", "warn", "The clock is stopped." + f" Press {key_of('pause')} to run it." * post.can_steer
        )
    return Headline(
        "CLEAR",
        "muted",
        f"Nothing waits for your hand. Keep a quote in each stock ({key_of('quote')}) and watch the market.",
    )


def member_headline(post: Post, advice: str) -> Headline:
    """For a seat that is not a specialist's."""
    status, view = post.status, post.view
    advice = advice.format(*map(key_of, ("member.buy", "member.sell", "member.crowd")))
    if status.trouble or not status.connected or (status.frozen and not status.ended and not post.can_steer):
        return headline(post)
    if status.ended:
        return Headline("ENDED", "accent", f"The floor ended at {show_time(view.now)}.")
    recent = (*list(view.board.bulletins)[-3:], *list(view.messages)[-1:])
    latest = max((each for each in recent if isinstance(each, Announced | Notice)), key=lambda e: e.time, default=None)
    if latest and view.now - latest.time < _NEWS_SHOWS:
        return Headline("PAUSED · MESSAGE" if status.paused else "MESSAGE", "accent", post.words_for(latest))
    if status.paused:
        return Headline("PAUSED", "warn", f"The instructor has stopped the clock. {advice}")
    return Headline("RUNNING", "muted", advice)


def _pressing(post: Post) -> Headline | None:
    view, waiting = post.view, _waiting(post)
    duty, urgent = _duty(post)
    if first := (duty if urgent else None) or _news(post, _NEWS_COMES_FIRST):
        return first
    if (due := _announcement(post)) and due.tone == "warn":
        return _followed_by(due, waiting)
    if waiting and waiting.word == "NEW" and _is_out_of_sight(post):
        return waiting
    if complaint := next(iter(open_complaints(view)), None):
        how = f" Press {key_of('complaints')} to answer." * post.can_trade
        return Headline("COMPLAINT", "warn", grievance(complaint, view.stock(complaint.symbol).tick) + how)
    if post.breaches and view.now - (breach := post.breaches[-1]).time < _BREACH_SHOWS:
        return Headline("BREACH", "bad", post.words_for(breach))
    stocks = [post.stock, *(view.stock(symbol) for symbol in view.symbols)]
    if locked := next((stock for stock in stocks if stock.state in ("locked", "crossed")), None):
        return Headline(locked.state.upper(), STATE_TONES[locked.state], _lock_text(post, locked))
    other = next(filter(None, (ask() for ask in post.headline_sources)), None)
    if not (other or view.owed) and (risk := _unfilled(post) or _informed(post)):
        return _followed_by(risk, duty if duty and duty.tone == "warn" else waiting)
    if duty and duty.tone == "warn":
        return _followed_by(duty, waiting)
    if view.owed or any(order.status != "auto-ex" for order in post.waiting()):
        return waiting
    if other:  # auto-ex can look after itself
        return Headline(*other)
    if waiting:
        return waiting
    if shut := next((stock for stock in stocks if stock.state != "normal"), None):
        return Headline(shut.state.upper(), STATE_TONES[shut.state], _shut_text(post, shut))
    return _news(post, _NEWS_SHOWS) or due or _message(post) or duty


def _followed_by(first: Headline, second: Headline | None) -> Headline:
    return first._replace(text=f"{first.text} {second.text}") if second else first


def _position_words(shares: int) -> str:
    return f"{'long' if shares > 0 else 'short'} {abs(shares):,}" if shares else "flat"


def _unfilled(post: Post) -> Headline | None:
    """A commitment that fell short, until the next layoff in its stock. It is a fact, so every level is told."""
    view = post.view
    for notice in takewhile(lambda each: view.now - each.time < _UNFILLED_SHOWS, reversed(view.messages)):
        if isinstance(notice, Notice) and notice.symbol and UNFILLED in notice.text:
            trades = recent_trades(view, view.stock(notice.symbol))
            layoffs = [each for each in trades if isinstance(each, LaidOff) and each.time >= notice.time]
            if len(layoffs) > 1 or (layoffs and layoffs[0].time > notice.time):
                return None
            held = _position_words(view.position(notice.symbol))
            return Headline("UNFILLED", "warn", f"{notice.text} You are {held}.")
    return None


def _informed(post: Post) -> Headline | None:
    """The informed shares that have least time left for a layoff. That they should go is an answer."""
    view = post.view
    if not (post.is_guided and post.can_trade):
        return None
    stocks = (view.stock(symbol) for symbol in view.symbols if view.position(symbol))
    with_a_market = (stock for stock in stocks if stock.away and stock.state == "normal")
    held = [each for stock in with_a_market if (each := informed_shares(view, stock)).shares >= stock.lot]
    if not held:
        return None
    shares, _, trades = min(held, key=lambda each: each.trades[0].time)
    symbol, left = trades[0].symbol, trades[0].time + HEDGE_WITHIN - view.now
    orders = (order_of(view, each) for each in trades)
    senders = listed(dict.fromkeys(order.sender if order else "another post's order" for order in orders), "and")
    press = "Press" if symbol == post.symbol else f"Show {symbol}, then press"
    text = f"{countdown(left)} to lay off {shares:,} {symbol} from {senders}. {press} {key_of('lay-off')}."
    return Headline("INFORMED", "warn", text)


def _duty(post: Post) -> tuple[Headline | None, bool]:
    """The duty with least time left, and whether that is nearly up. That an order must be booked is an answer."""
    for duty in running_duties(post.view):
        if (duty.kind != "display" or post.is_guided) and (duty.left or post.policy.shows_results):
            task, how = _duty_words(post, duty)
            text = f"{countdown(duty.left)} to {task}." if duty.left else f"You have still to {task}."
            line = Headline("DUTY", "warn" if duty.left else "bad", f"{text} {how}" if post.can_trade else text)
            return line, bool(duty.deadline) and duty.left <= _DUTY_COMES_FIRST
    return None, False


def _duty_words(post: Post, duty: RunningDuty) -> tuple[str, str]:
    view = post.view
    if duty.kind == "display":
        return f"display order {duty.order}, a customer's limit", f"Pick it and book it ({key_of('book')})."
    if duty.kind == "position-limit":
        used, limit = limit_use(view) or (0, 0)
        figures = f"${used // DOLLAR:,} is over ${limit // DOLLAR:,}"
        return f"get within your position limit: {figures}", f"Lay off with {key_of('lay-off')}."
    stock = view.stock(duty.symbol)
    wanted = [
        f"{'a bid' if side == 'buy' else 'an offer'}"
        + f" of {stock.show(widest_quote(view, stock, side))} or {'more' if side == 'buy' else 'less'}" * post.is_guided
        for side in lacking_sides(view, stock)
    ]
    needs = f": it needs {' and '.join(wanted)}" if wanted else ""
    press = "Press" if duty.symbol == post.symbol else f"Show {duty.symbol}, then press"
    return f"make a two-sided market in {duty.symbol}{needs}", f"{press} {key_of('quote')} to quote."


def _news(post: Post, within: int) -> Headline | None:
    """The latest headline, unless it is only about other posts' stocks."""
    view = post.view
    for bulletin in takewhile(lambda each: view.now - each.time < within, reversed(view.board.bulletins)):
        if isinstance(bulletin, Announced) and bulletin.text.startswith(NEWS):
            named = view.board.stocks.keys() & symbols_named(bulletin.text)
            if not named or named.intersection(view.symbols):
                return Headline("NEWS", "warn", bulletin.text.removeprefix(NEWS))
    return None


def _announcement(post: Post) -> Headline | None:
    """The next that is due in one of the seat's stocks. Near its time, it warns of any position there."""
    view = post.view
    due = ((view.stock(symbol).until_announcement(view.now), symbol) for symbol in view.symbols)
    left, symbol = min(((left, symbol) for left, symbol in due if left), default=(0, ""))
    if not 0 < left <= NEWS_WARNING:
        return None
    text, shares = f"{countdown(left)} until {symbol} announces", view.position(symbol)
    if abs(shares) < view.stock(symbol).lot:
        return Headline("NEWS DUE", "accent", f"{text}. Its price may jump either way.")
    tone: Tone = "warn" if left <= _ANNOUNCEMENT_COMES_FIRST else "accent"
    return Headline("NEWS DUE", tone, f"{text}, and you are {_position_words(shares)}.")


def _message(post: Post) -> Headline | None:
    """What the official has just told this seat, for itself or for a firm."""
    view, opening = post.view, f"{OFFICIAL} to {post.view.seat}: "
    for message in takewhile(lambda each: view.now - each.time < _NEWS_SHOWS, reversed(view.messages)):
        if isinstance(message, Notice) and message.text.startswith(opening):
            return Headline("MESSAGE", "accent", message.text.removeprefix(opening))
    return None


def _is_out_of_sight(post: Post) -> bool:
    """Whether the newest order is in a stock that neither the screen nor a locked-market line would show."""
    symbol = post.waiting()[-1].symbol
    return symbol != post.symbol and post.view.stock(symbol).state == "normal"


def _waiting(post: Post) -> Headline | None:
    view = post.view
    if owed := next(iter(view.owed.values()), None):
        text = f"{owed.holder} passed over you for {owed.shares:,} {owed.symbol}."
        return Headline(
            "OWED", "warn", f"{text} Pick order {owed.order} ({key_of('manual-ex')}) and press Enter to demand them."
        )
    orders = post.waiting()
    if not orders:
        if shadow := next(iter(view.shadows.values()), None):
            text = f"{shadow.holder} holds a {shadow.side} order in {shadow.symbol}."
            return Headline(
                "SHADOW", "shadow", text + f" Pick it ({key_of('manual-ex')}) to call a price." * post.can_trade
            )
        return None
    is_new = view.now - orders[-1].since < _ORDER_IS_NEW
    if (match := _match(post)) and not (is_new and orders[-1].id not in post.marks.matches):
        return match
    if is_new:
        word, order = "NEW", orders[-1]
    else:
        word, order = "WAITING", min(orders, key=lambda each: (not each.expires, each.expires, each.since))
    name = "manual-ex" if order.status == "manual" else order.status
    window, key = "the OEW" if name == "oew" else name, key_of(name)
    text = f"Order {order.id}, {order.side} {order.open:,} {order.symbol}, is in {window}."
    if first := post.marks.turns.get(order.id):
        text += f" It must wait for order {first}."
    elif post.can_trade and post.order == order.id:
        text += " Enter does what its ticket says." if post.is_guided else " Type its price, then Enter."
    elif post.can_trade:
        text += f" Press {key} or click it, {'' if post.is_guided else 'type its price, '}then Enter."
    if len(orders) > 1:
        text += f" {counted(len(orders), 'order')} in all."
    return Headline(word, "accent", text)


def _match(post: Post) -> Headline | None:
    matches = post.marks.matches
    pair = matches.get(post.order) or next(iter(matches.values()), None)
    if not pair or not (order := post.view.working.get(pair.id)):
        return None
    price = post.view.stock(order.symbol).show(pair.price)
    text = f"Orders {pair.id} and {pair.party} can trade {pair.shares:,} {order.symbol} with each other at {price}."
    key = key_of("manual-ex" if order.status == "manual" else order.status)
    how = " Enter does what the ticket says." if post.order == pair.id else f" Pick either ({key}), then Enter."
    return Headline("MATCH", "good", text + how * post.can_trade)


def _lock_text(post: Post, stock: StockBoard) -> str:
    nbbo, seat = stock.nbbo, post.view.seat
    sides = ", ".join(f"{_who_quotes(post, stock, side)} {QUOTE_WORD[side]}" for side in SIDES)
    if stock.state == "crossed":
        prices = f"{stock.show(nbbo.bid)} bid over {stock.show(nbbo.offer)} offered"
        return f"{stock.symbol} is crossed, {prices} ({sides}). Its orders go to manual-ex."
    text = f"{stock.symbol} is locked at {stock.show(nbbo.bid)} ({sides})."
    if not post.traits.elections:
        return f"{text} Its orders go to manual-ex."
    holdouts = stock.lock_holdouts()
    if not holdouts:
        return f"{text} Every specialist has elected locked-market auto-ex, so its orders still execute."
    names = listed(("you" if name == seat else f"post {name}" for name in holdouts), "and")
    verb = "has" if len(holdouts) == 1 and holdouts != [seat] else "have"
    return f"{text} Its orders go to manual-ex: {names} {verb} not elected locked-market auto-ex."


def _who_quotes(post: Post, stock: StockBoard, side: Side) -> str:
    away = stock.best_away(side)
    return away.market if away and away.side(side)[0] == stock.nbbo.side(side)[0] else post.traits.exchange


def _shut_text(post: Post, stock: StockBoard) -> str:
    if stock.state == "closed":
        return f"{stock.symbol} has closed. Only good-till-cancelled orders remain."
    if stock.state == "halted":
        opener = "You reopen" if stock.opener(post.view.seat) == post.view.seat else f"Post {stock.primary} reopens"
        return f"{stock.symbol} is halted: orders queue and countdowns stand still. {opener} it, or an official does."
    return f"{stock.symbol} has not opened. Its orders wait for the opening price."


def _shortenings(text: str) -> list[str]:
    """The text, and then less and less of it, each ending where a sentence could."""
    return [text, *(f"{text[: end.start()]}." for end in reversed(list(re.finditer("[.:] ", text))))]


class Banner(Live, StatusLine):
    def __init__(self, post: Post, headline: Callable[[Post], Headline]) -> None:
        super().__init__()
        self.post, self.headline = post, headline
        self.danger = DangerButtons(post)
        self.setAccessibleName("What needs you now")
        self.setProperty("help_topic", "locked-market")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.row.setContentsMargins(7, 0, 10, 0)
        self.row.addWidget(self.danger)
        post.withheld_changed.connect(self.redraw)

    def bind(self, keymap: Keymap) -> None:
        self.danger.bind(keymap)

    def _headline(self) -> Headline:
        if withheld := self.post.withheld:
            return Headline("DANGER", "bad", f"{withheld.danger.text} Not sent: {withheld.line}")
        return self.headline(self.post)

    def sizeHint(self) -> QSize:
        return QSize(0, theme().px(28))

    def stamp(self) -> Hashable:
        return self._headline(), self.line.width()

    def refresh(self) -> None:
        word, tone, text = self._headline()
        fitting = self.line.first_that_fits(*_shortenings(text))
        self.set(word, tone, fitting, "text" if tone in ("accent", "good") else tone)
        self.line.setToolTip(plain_tip(text))
