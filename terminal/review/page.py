"""A report as one HTML page that needs no other file, no script and no network."""

from pathlib import Path
from typing import NamedTuple

import resources
from terminal.engine import events as ev
from terminal.engine.clock import show_time
from terminal.engine.prices import CENT, show_money
from terminal.explain.words import message_text
from terminal.files import write_text
from terminal.review import wording
from terminal.review.chart import axes_for, series_of, spread_out
from terminal.review.report import Report
from terminal.review.scorecard import Scorecard

_LEFT, _RIGHT, _TOP, _BOTTOM = 14, 930, 26, 216  # the plot, within the 1000 by 244 of its picture
_MOST_BREACHES = 200


class Drawing(NamedTuple):
    lines: dict[str, str]  # by series, an SVG polyline's points
    levels: list[tuple[float, str]]
    times: list[tuple[float, str]]
    moments: list[tuple[float, float]]  # where each one's line and its number stand


def write_html(report: Report, path: Path) -> None:
    """Raises BadInput."""
    import jinja2

    pages = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    pages.filters |= {"time": show_time, "money": show_money, "cents": _cents}
    template = pages.from_string(resources.path("templates", "report.html").read_text(encoding="utf-8"))
    ticks = {each.symbol: each.tick for each in report.setup.securities}
    breaches = [each for each in report.records if isinstance(each, ev.Breached)]
    text = template.render(
        report=report,
        words=wording,
        cards=sorted(report.cards, key=lambda card: card.seat not in report.seats),
        drawings={card.seat: _draw(card, report.robots.get(card.seat)) for card in report.cards},
        trades=sum(isinstance(each, ev.Traded) for each in report.records),
        breach_count=len(breaches),
        breaches=[(each, message_text(each, ticks[each.symbol], "")) for each in breaches[:_MOST_BREACHES]],
    )
    with report.saving(path):
        write_text(path, text)


def _cents(amount: float | None) -> str:
    return "–" if amount is None else f"{amount / CENT:.1f}¢"


def _draw(card: Scorecard, robot: Scorecard | None) -> Drawing:
    series = series_of(card, robot)
    axes = axes_for(series)

    def across(time: int) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * (time - axes.start) / (axes.end - axes.start), 1)

    def down(amount: int) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (amount - axes.low) / (axes.high - axes.low), 1)

    return Drawing(
        {name: " ".join(f"{across(t)},{down(amount)}" for t, amount in points) for name, points in series.items()},
        [(down(amount), text) for amount, text in axes.levels],
        [(across(time), text) for time, text in axes.times],
        list(zip(moments := [across(moment.time) for moment in card.moments], spread_out(moments, 17), strict=True)),
    )
