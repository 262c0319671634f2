"""The projector's slides while a class is held: the code to join by, and the round."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from terminal.engine.clock import show_length
from terminal.engine.events import Announced
from terminal.remote.class_messages import ClassState, RoundState
from terminal.remote.classroom.code import read_code
from terminal.view.board import Board, StockBoard
from widgets.post.phrases import STATE_TONES
from widgets.remote.classroom.projector.canvas import INNER, MARGIN, WIDTH, Box, Canvas

LEADERS = 7
_STOCKS = 6  # on a page
_PAGE_SECONDS = 8
Naming = Callable[[int], str]


class Leader(NamedTuple):
    name: str
    total: float


def draw_lobby(canvas: Canvas, state: ClassState) -> None:
    if not state.code:
        canvas.heading(state.title, "The class code appears here once the host has started.")
        return
    canvas.heading(state.title, "Open PACE Terminal, choose Join, and type this code")
    groups = read_code(state.code).grouped.split()
    canvas.fill((MARGIN, 160, INNER, 390))
    for row in range(2):
        line = " ".join(groups[3 * row : 3 * row + 3])
        canvas.text((MARGIN, 185 + 170 * row, INNER, 170), line, 128, "accent", "centre", mono=True, bold=True)
    here = sum(each.present for each in state.trainees)
    canvas.text((MARGIN, 580, INNER / 2, 60), f"{here} of {len(state.trainees)} here", 44, bold=True)
    if state.applicants:
        canvas.text(
            (WIDTH / 2, 580, INNER / 2, 60), f"{len(state.applicants)} waiting to be admitted", 40, "warn", "right"
        )
    canvas.bar((MARGIN, 655, INNER, 18), here / max(1, len(state.trainees)), "good")


def draw_round(
    canvas: Canvas,
    code: str,
    running: RoundState,
    board: Board | None,
    leaders: Sequence[Leader] | None,
    seconds: float,
) -> None:
    """`seconds` is any steady clock, by which the pages of stocks turn."""
    kind = "Exam" if running.exam else "Heats" if running.kind == "heats" else "One floor"
    canvas.text((MARGIN, 30, 760, 62), running.title, 48, bold=True)
    state = "FROZEN" if running.frozen else "time left"
    canvas.text((MARGIN, 94, 500, 44), f"Round {running.number}  ·  {kind}", 32, "accent" if running.exam else "muted")
    canvas.text((540, 94, 280, 44), state, 32, "warn" if running.frozen else "muted", "right", bold=running.frozen)
    left = show_length(max(0, running.end - running.now))
    canvas.text((840, 16, 400, 140), left, 128, "warn" if running.frozen else "text", "right", mono=True, bold=True)
    _draw_market(canvas, (MARGIN, 165, INNER if leaders is None else 690, 420), board, seconds)
    if leaders is not None:
        draw_leaders(canvas, (750, 165, 490, 420), leaders)
    headlines = [x.text for x in board.bulletins if isinstance(x, Announced)] if board else []
    canvas.text((MARGIN, 594, INNER, 46), headlines[-1] if headlines else "", 32, "warn")
    canvas.text((MARGIN, 646, 200, 56), "To join", 32, "muted")
    canvas.text((200, 646, INNER - 160, 56), read_code(code).grouped, 52, "accent", "right", mono=True, bold=True)


def _draw_market(canvas: Canvas, box: Box, board: Board | None, seconds: float) -> None:
    left, top, width, height = box
    canvas.fill(box)
    stocks = list(board.stocks.values()) if board else []
    page = int(seconds / _PAGE_SECONDS) % max(1, -(-len(stocks) // _STOCKS))
    rows = min(max(len(stocks), 4), _STOCKS)
    step, cell = (height - 60) / rows, (width - 48) / 4
    size = min(int(step * 0.68), 38 if width < INNER else 60)
    for column, title in enumerate(("Bid", "Offer", "Last"), 1):
        canvas.text((left + 24 + column * cell, top + 10, cell, 40), title, colour="muted", align="right")
    for row, stock in enumerate(stocks[page * _STOCKS : (page + 1) * _STOCKS]):
        _draw_stock(canvas, (left + 24, top + 52 + row * step, cell, step), stock, size)


def _draw_stock(canvas: Canvas, box: Box, stock: StockBoard, size: int) -> None:
    left, top, cell, step = box
    canvas.text(box, stock.symbol, size, bold=True)
    bid, offer = (stock.show(price) if price else "–" for price in (stock.nbbo.bid, stock.nbbo.offer))
    canvas.text((left + cell, top, cell, step), bid, size, "buy", "right", mono=True)
    canvas.text((left + 2 * cell, top, cell, step), offer, size, "sell", "right", mono=True)
    last = (left + 3 * cell + 12, top, cell - 12, step)
    if stock.state == "normal":
        canvas.text(last, stock.show(stock.last_sale.price), size, align="right", mono=True)
    else:
        canvas.text(last, stock.state.upper(), size * 3 // 4, STATE_TONES[stock.state], "right", bold=True)


def draw_leaders(canvas: Canvas, box: Box, leaders: Sequence[Leader]) -> None:
    left, top, width, height = box
    canvas.fill(box)
    canvas.text((left + 24, top + 10, width - 48, 40), "Leaders", colour="muted")
    step = (height - 60) / LEADERS
    size = int(step * 0.66)
    for place, (name, total) in enumerate(sorted(leaders, key=lambda each: -each.total)[:LEADERS]):
        y = top + 52 + place * step
        rank = 1 + sum(each.total > total for each in leaders)
        canvas.text((left + 24, y, 40, step), str(rank), size, "muted", mono=True)
        canvas.text((left + 70, y, width - 210, step), name, size, bold=rank == 1, is_name=True)
        canvas.text((left + width - 144, y, 120, step), f"{total:.1f}", size, "accent", "right", mono=True)
