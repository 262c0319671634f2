"""The projector's slides after a round."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from terminal.course.debrief import Debrief, Play, Quoted, SharedMoment
from terminal.engine.clock import show_time, time_marks
from terminal.engine.prices import show_price
from terminal.english import counted, listed
from widgets.kit.palettes import Tone
from widgets.kit.text import fitting_name
from widgets.remote.classroom.projector.canvas import INNER, MARGIN, WIDTH, Canvas
from widgets.remote.classroom.projector.live import Naming

_MISTAKES, _PLAYS = 5, 4
_NAMES_LENGTH = 34
_VERDICTS: dict[str, tuple[Tone, str]] = {"breach": ("bad", "Breach: "), "worse": ("warn", ""), "plain": ("accent", "")}
# Shapes differ as well as colours.
_MARKS: dict[str, tuple[Tone, str, tuple[tuple[float, float], ...]]] = {
    "news": ("warn", "News", ((-13, 11), (13, 11), (0, -13))),
    "injection": ("shadow", "Injected", ((-11, -11), (11, -11), (11, 11), (-11, 11))),
    "breach": ("bad", "Breach", ((0, -12), (12, 0), (0, 12), (-12, 0))),
}
PLOT = (170.0, 215.0, 1070.0, 355.0)


def draw_mistakes(canvas: Canvas, debrief: Debrief) -> None:
    canvas.heading("The commonest mistakes", f"{debrief.round.label}  ·  {counted(debrief.present, 'trainee')}")
    if not debrief.mistakes:
        canvas.text((MARGIN, 300, INNER, 120), "No breach, and no costly slip", 56, "good", "centre", bold=True)
    for place, each in enumerate(debrief.mistakes[:_MISTAKES]):
        top = 155 + 108 * place
        canvas.text((MARGIN, top, 860, 56), each.title, 40, bold=True)
        canvas.text((900, top, 340, 56), f"{each.trainees} of {debrief.present}", 44, "warn", "right", bold=True)
        canvas.bar((MARGIN, top + 64, 1010, 18), each.trainees / debrief.present, "warn")
        canvas.text((1060, top + 54, 180, 36), counted(each.times, "time"), colour="muted", align="right")


def draw_moment(canvas: Canvas, moment: SharedMoment, name_of: Naming | None) -> None:
    """With no way to name them, trainees are only counted."""
    canvas.heading(moment.title, moment.setting)
    plays = _contrasting(moment.plays)
    for place, play in enumerate(plays):
        top, (tone, word) = 150 + 132 * place, _VERDICTS[play.verdict]
        canvas.fill((MARGIN, top, INNER, 120))
        canvas.fill((MARGIN, top, 12, 120), tone, 6)
        canvas.text((76, top + 8, 860, 58), play.did, 42, bold=True)
        canvas.text((950, top + 8, 266, 58), counted(len(play.trainees), "trainee"), 40, align="right")
        canvas.text((76, top + 66, 640 if name_of else 1140, 44), word + play.remark, 30, tone)
        if name_of:
            canvas.text((726, top + 66, 490, 44), _some_of([*map(name_of, play.trainees)]), 28, "muted", "right")
    if others := len(moment.plays) - len(plays):
        canvas.text((MARGIN, 672, INNER, 40), f"It was played in {counted(others, 'other way')} too", colour="muted")


def _some_of(names: Sequence[str]) -> str:
    for most in (3, 2):
        if len(text := listed(names, "and", most)) <= _NAMES_LENGTH:
            return text
    rest = listed(["", *names[1:]], "and", 1)
    return fitting_name(names[0], lambda form: len(form + rest) <= _NAMES_LENGTH) + rest


def _contrasting(plays: Sequence[Play]) -> list[Play]:
    """The first and the last are the furthest apart, and one of each verdict comes before a second of any."""
    firsts = {play.verdict: play for play in reversed(plays)}.values()
    chosen = list(dict.fromkeys((*firsts, plays[-1], *plays)))[:_PLAYS]
    return [play for play in plays if play in chosen]


def time_at(debrief: Debrief, x: float) -> int:
    start = debrief.setup.start
    return start + int((debrief.until - start) * min(max((x - PLOT[0]) / PLOT[2], 0), 1))


def draw_replay(canvas: Canvas, debrief: Debrief, symbol: str, now: int) -> None:
    """Prices are drawn only as far as `now`, so that the class can be asked what comes next."""
    left, top, width, height = PLOT
    quotes, start, tick = debrief.quotes[symbol], debrief.setup.start, debrief.tick(symbol)
    past = quotes[: bisect_right(quotes, now, key=lambda each: each.time)]
    low, high = min(each.bid for each in quotes), max(each.offer for each in quotes)

    def across(time: int) -> float:
        return left + width * (time - start) / max(1, debrief.until - start)

    def down(price: int) -> float:
        return top + height - 14 - (height - 28) * (price - low) / max(tick, high - low)

    quoted = f"{show_price(past[-1].bid, tick)} – {show_price(past[-1].offer, tick)}" if past else ""
    canvas.text((MARGIN, 26, 860, 62), f"Replay of {symbol}   {quoted}", 50, bold=True)
    canvas.text((900, 26, 340, 62), show_time(now), 56, align="right", mono=True, bold=True)
    marks = [each for each in debrief.landmarks if each.symbol in (symbol, "")]
    if latest := next((each for each in reversed(marks) if each.time <= now), None):
        canvas.text((MARGIN, 96, INNER, 50), f"{show_time(latest.time)}  {latest.text}", 34, _MARKS[latest.kind][0])
    canvas.fill(PLOT)
    for price in (low, (low + high) // 2 // tick * tick, high):
        canvas.text(
            (10, down(price) - 20, left - 24, 40), show_price(price, tick), colour="muted", align="right", mono=True
        )
    for time, text in time_marks(start, debrief.until, 6):
        x = min(max(across(time), left + 40), WIDTH - 80)
        canvas.text((x - 90, top + height + 34, 180, 36), text, colour="muted", align="centre", mono=True)
    for mark in marks:
        tone, _, corners = _MARKS[mark.kind]
        canvas.line([(across(mark.time), top - 14), (across(mark.time), top + height)], tone, 1.5)
        canvas.shape(across(mark.time), top - 24, corners, tone)
    for x in {round(across(time)) for time, stock in debrief.breaches if stock == symbol and time <= now}:
        canvas.shape(x, top + height + 18, _MARKS["breach"][2], "bad")
    if past:
        shown = [*_thinned(past, (debrief.until - start) // int(width)), past[-1]._replace(time=now)]
        sides: tuple[tuple[Tone, int], ...] = (("buy", 1), ("sell", 2))
        for tone, side in sides:
            steps = ((time, one[side]) for one, two in pairwise(shown) for time in (one.time, two.time))
            canvas.line([(across(time), down(price)) for time, price in steps], tone)
    canvas.line([(across(now), top), (across(now), top + height)], "text", 2)
    _draw_legend(canvas)


def _thinned(quotes: Sequence[Quoted], span: int) -> list[Quoted]:
    """The last in each pixel."""
    return list({each.time // max(1, span): each for each in quotes}.values())


def _draw_legend(canvas: Canvas) -> None:
    for place, (tone, word, corners) in enumerate(_MARKS.values()):
        canvas.shape(PLOT[0] + 14 + 200 * place, 678, corners, tone)
        canvas.text((PLOT[0] + 38 + 200 * place, 658, 160, 40), word, 28)
    canvas.text((900, 658, 160, 40), "Bid", 28, "buy", "right")
    canvas.text((1080, 658, 160, 40), "Offer", 28, "sell", "right")
