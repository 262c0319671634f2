"""`pace report`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from terminal.cli.progress import showing

if TYPE_CHECKING:
    from terminal.review.report import Report


@click.command()
@click.argument("journal", type=Path)
@click.option("--json", "as_json", is_flag=True, help="Print the whole result and the scores as JSON.")
@click.option("--html", type=Path, metavar="FILE", help="Write one page, with charts.")
@click.option("--csv", type=Path, metavar="FOLDER", help="Write tables for a spreadsheet.")
@click.option("--no-robot", is_flag=True, help="Do not run the floor again to find par.")
def report(journal: Path, as_json: bool, html: Path | None, csv: Path | None, no_robot: bool) -> None:
    """Score a journal, and export its records.

    JOURNAL is that of a floor, finished or not.
    """
    from terminal.review.page import write_html
    from terminal.review.report import read_report
    from terminal.review.tables import write_tables

    with showing(f"Reading {journal}") as progress:
        read = read_report(journal, robot=False, progress=progress)
    if not no_robot:
        with showing("Running the robot") as progress:
            read.add_robots([card.seat for card in read.cards], progress)
    if html:
        write_html(read, html)
    if csv:
        write_tables(read, csv)
    for note in filter(None, (read.damage, read.no_robot)):
        print(note, file=sys.stderr)
    written = (f"Wrote {path}" for path in (html, csv) if path)
    print(json.dumps(read.data()) if as_json else "\n".join((*_summary(read), *written)))


def _summary(read: "Report") -> list[str]:
    from terminal.engine.clock import show_time
    from terminal.engine.prices import show_money
    from terminal.review.wording import TITLES, against_par, cost_text, duty_text, terms_text

    width = max(len(name) for name in ("Post", *(card.seat for card in read.cards)))

    def row(seat: str, *cells: object) -> str:
        return f"{seat:{width}}" + "".join(f" {cell:>10}" for cell in cells)

    lines = [f"{read.title} ({read.setup.traits.system}, {read.span}, seed {read.seed}; {terms_text(read.policy)})", ""]
    lines.append(row("Post", "Total", *TITLES.values(), "P&L", "Par", "To par"))
    for card in read.cards:
        par = read.par(card.seat)
        at_par = ("-", "-") if par is None else (par, against_par(card.total, par))
        lines.append(row(card.seat, card.total, *card.points.values(), show_money(card.figures.profit), *at_par))
    for card in map(read.card, read.seats):
        lines += ["", f"Post {card.seat}. {duty_text(card)}"]
        lines += [goal.text] if (goal := read.goals.get(card.seat)) else []
        lines += [
            f"  {show_time(each.time)}  {each.text} Cost: {cost_text(each).lstrip('-')}." for each in card.moments
        ]
    return lines
