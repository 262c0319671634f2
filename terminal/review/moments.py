"""A seat's costliest moments. Each costs the points that the total would gain had that one thing gone right."""

from collections import Counter
from collections.abc import Iterator, Mapping
from heapq import nlargest
from typing import Literal, NamedTuple

from msgspec.structs import replace

from terminal.engine.clock import SECOND, show_length, show_time
from terminal.engine.events import LaidOff
from terminal.engine.prices import show_money
from terminal.explain.words import message_text
from terminal.review.conduct import Conduct, Wait
from terminal.review.formula import LARGEST_LOTS, WAIT, Figures, attention, scale, total
from terminal.view.board import Board

SHOWN = 3
_LEAD_IN = 5 * SECOND


class Moment(NamedTuple):
    kind: Literal["breach", "slow", "price", "inventory", "risk"]
    time: int
    replay_from: int  # early enough to take over and do better
    symbol: str
    order: str
    text: str
    points: float = 0


_Mended = Iterator[tuple[Moment, Figures]]


def costliest(
    conduct: Conduct, waiting: list[Wait], figures: Figures, weights: Mapping[str, float], board: Board
) -> tuple[Moment, ...]:
    scored = total(figures, weights)
    mended = (
        *_breaches(conduct, figures, board),
        *_slow_orders(conduct, waiting, figures),
        *_lapses(conduct, figures),
        *_giveaways(conduct, figures, board),
        *_slides(conduct, figures),
        *_largest_position(conduct, figures, board),
    )
    priced = (moment._replace(points=total(better, weights) - scored) for moment, better in mended)
    chosen: dict[object, Moment] = {}
    for moment in sorted(priced, key=lambda each: -round(each.points, 6)):
        chosen.setdefault(moment.order or moment, moment)  # an order appears once, for the worst that befell it
    return tuple(chosen.values())[:SHOWN]


def dollars(amount: int) -> str:
    return show_money(amount, plus="")


def _just_before(time: int, earliest: int) -> int:
    return max(earliest, time - _LEAD_IN)


def _breaches(conduct: Conduct, figures: Figures, board: Board) -> _Mended:
    counts: Counter[str] = Counter()
    gains: Counter[str] = Counter()
    for offence in conduct.offences:
        counts[offence.breach.order] += 1
        gains[offence.breach.order] += offence.gain
    first = {offence.breach.order: offence for offence in reversed(conduct.offences)}
    for order in nlargest(SHOWN, counts, key=lambda each: (counts[each], gains[each])):
        breach, _, arrived = first[order]
        text = message_text(breach, board.stocks[breach.symbol].tick, "")
        better = replace(
            figures,
            breaches=figures.breaches - counts[order],
            handled=figures.handled + 1,
            mishandled=figures.mishandled - 1,
            forfeited=figures.forfeited - gains[order],
        )
        yield Moment("breach", breach.time, _just_before(breach.time, arrived), breach.symbol, order, text), better


def _slow_orders(conduct: Conduct, waiting: list[Wait], figures: Figures) -> _Mended:
    spoilt = {offence.breach.order for offence in conduct.offences}
    slow = (wait for wait in conduct.waits + waiting if wait.length > WAIT[1] and wait.order.id not in spoilt)
    for wait in nlargest(SHOWN, slow, key=lambda each: (each.neglect, each.length)):
        order = wait.order
        text = f"Order {order.id}, to {order.side} {order.open:,} {order.symbol}, waited {show_length(wait.length)} in "
        text += "manual-ex." if wait.handled else "manual-ex and was left there."
        better = replace(
            figures,
            handled=figures.handled + (not wait.handled),
            neglected=figures.neglected - wait.neglect,
            promptness=figures.promptness + 1 - scale(wait.length, WAIT),
        )
        yield Moment("slow", order.time, order.time, order.symbol, order.id, text), better


def _lapses(conduct: Conduct, figures: Figures) -> _Mended:
    worked = replace(figures, handled=figures.handled + 1, lapsed=figures.lapsed - 1)
    answered = replace(worked, answered=figures.answered + 1, unanswered=figures.unanswered - 1)
    for in_crowd, better, fate in (
        (False, worked, "ran out its time in auto-ex"),
        (True, answered, "was put to the crowd and got no answer from this post"),
    ):
        if attention(better) > attention(figures):
            lapses = (each for each in conduct.lapsed if each.in_crowd == in_crowd)
            for order, time, symbol, side, shares, _ in nlargest(SHOWN, lapses, key=lambda each: each.shares):
                text = f"Order {order}, to {side} {shares:,} {symbol}, {fate}."
                yield Moment("slow", time, time, symbol, order, text), better


def _giveaways(conduct: Conduct, figures: Figures, board: Board) -> _Mended:
    for loss, trade, side in nlargest(SHOWN, conduct.giveaways, key=lambda each: each.loss):
        where, order = (f" on {trade.market}", "") if isinstance(trade, LaidOff) else ("", trade.order)
        verb, way = ("Bought", "above") if side == "buy" else ("Sold", "below")
        text = (
            f"{verb} {trade.shares:,} {trade.symbol} at {board.stocks[trade.symbol].show(trade.price)}{where}, "
            f"{way} the middle of the NBBO by {dollars(loss)} in all."
        )
        moment = Moment("price", trade.time, _just_before(trade.time, board.setup.start), trade.symbol, order, text)
        yield moment, replace(figures, spread_earned=figures.spread_earned + loss)


def _slides(conduct: Conduct, figures: Figures) -> _Mended:
    for symbol, holding in conduct.account.holdings.items():
        loss, start, end, shares = holding.slide
        if loss:
            move = "fell against a long" if shares > 0 else "rose against a short"
            text = f"{symbol} {move} position, which had lost {dollars(loss)} by {show_time(end)}."
            moment = Moment("inventory", start, start - 1, symbol, "", text)
            yield moment, replace(figures, inventory=figures.inventory + loss)


def _largest_position(conduct: Conduct, figures: Figures, board: Board) -> _Mended:
    first, *others = sorted(conduct.account.holdings.values(), key=lambda each: -each.largest / each.lot)
    safe, peak = LARGEST_LOTS[1], first.peak
    if peak and figures.largest_lots > safe:
        text = (
            f"The position in {peak.symbol} reached {peak.shares:+,}. Laying off would have kept it within {safe} lots."
        )
        moment = Moment("risk", peak.time, _just_before(peak.time, board.setup.start), peak.symbol, "", text)
        yield moment, replace(figures, largest_lots=max([safe, *(each.largest / each.lot for each in others)]))
