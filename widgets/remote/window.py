"""What every seat's window but the specialist's has: a header, a banner, docks, a command line and a key bar."""

import re
from collections.abc import Callable, Hashable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QMainWindow, QVBoxLayout, QWidget

from terminal.engine import events as ev
from terminal.engine.clock import SECOND, show_time
from terminal.remote.link import NetworkLink
from widgets.help.window import show_help, topic_of
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.docks import Docks
from widgets.kit.keybar import KeyBar
from widgets.kit.menu import WindowMenu
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.kit.theme import theme
from widgets.post.banner import Banner, Headline, headline
from widgets.post.command_line import CommandLine
from widgets.post.frames import Frames
from widgets.post.header import Header
from widgets.post.live import Live, LivePanel
from widgets.post.phrases import STATE_TONES, price_digits, symbol_digits
from widgets.post.post import Post
from widgets.remote.forms import fill_screen

MARKET_PACE = 0.15  # seconds between refreshes of what changes with every quote
_NEWS_SHOWS = 15 * SECOND
_TITLES: dict[str | None, str] = {
    "firm": "Member firm {}", "broker": "Floor broker {}", "market-maker": "Market maker {}",
    "official": "Instructor's console", None: "Observer",
}  # fmt: skip


class QuotesPanel(LivePanel):
    """Every stock on the floor."""

    def __init__(self, post: Post) -> None:
        super().__init__(post, "STOCKS", "Ctrl+↑ ↓", "Every stock on this floor, with its NBBO", "stocks")
        digits = price_digits(post.setup)
        columns = [
            Column("Symbol", symbol_digits(post.setup), "Click a stock to put it on screen"),
            number("Bid", digits, "The national best bid", stretch=1),
            number("Offer", digits, "The national best offer", stretch=1),
            number("Last", digits + 3, "The last sale, or what is unusual about the market", stretch=2),
        ]
        self.table = Table("Stocks", columns)
        self.table.picked.connect(post.show_symbol)
        self.body.addWidget(self.table)
        self.setFocusProxy(self.table)

    def sizeHint(self) -> QSize:
        rows = min(max(len(self.post.view.symbols), 2), 8)
        return QSize(0, self.table.height_for(rows) + theme().px(6))

    def stamp(self) -> Hashable:
        return self.post.symbol, sum(stock.version for stock in self.post.view.board.stocks.values())

    def refresh(self) -> None:
        self.table.set_rows(map(self._row, self.post.view.symbols))
        self.table.select(self.post.symbol)

    def _row(self, symbol: str) -> Row:
        stock = self.post.view.stock(symbol)
        bid, offer = (stock.show(price) if price else "–" for price in (stock.nbbo.bid, stock.nbbo.offer))
        last = Cell(f"{stock.show(stock.last_sale.price)} {'▲' if stock.last_sale.uptick else '▼'}")
        if stock.state != "normal":
            last = Cell(stock.state.upper(), STATE_TONES[stock.state])
        return Row(symbol, (symbol, Cell(bid, "buy"), Cell(offer, "sell"), last))


class SeatHeader(Header):
    def refresh(self) -> None:
        super().refresh()
        post, view = self.post, self.post.view
        who = _TITLES[view.role].format(view.seat)
        self.seat.set("  ·  ".join(filter(None, (who, post.setup.title, post.traits.system))))


class SeatWindow(QMainWindow):
    """A subclass docks its panels, then calls `finish`."""

    def __init__(self, link: NetworkLink, name: str, widths: tuple[float, ...], advice: str) -> None:
        super().__init__()
        theme()
        self.post = post = Post(link, self)
        self._advice = advice
        self._caps: dict[str, tuple[str, Callable[[], object], str]] = {}
        self.frames, self.docks, self.keys = Frames(post), Docks(name, widths), KeyBar()
        self.header, self.banner, self.command_line = SeatHeader(post), Banner(post, self.headline), CommandLine(post)
        self.frames.add(self.header)
        self.frames.add(self.banner)
        self.setProperty("help_topic", name)
        self.banner.setProperty("help_topic", name)
        self.setWindowTitle(" · ".join(filter(None, (post.view.seat, post.setup.title, "PACE Terminal"))))
        self.add_key("F1", "Help", lambda: show_help(topic_of(self.focusWidget() or self), self))
        QShortcut(QKeySequence("Ctrl+Up"), self, partial(self._next_stock, -1))
        self.frames.polled.connect(self._hear)
        self.header.steered.connect(self.frames.hurry)
        post.symbol_changed.connect(self.frame)
        theme().changed.connect(self._restyle)
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._light)
        fill_screen(self)

    def dock(self, name: str, panel: Panel, column: int, weight: float, pace: float = 0) -> None:
        self.docks.add(name, panel, column, weight)
        if isinstance(panel, Live):
            self.frames.add(panel, pace)

    def add_key(self, keys: str, text: str, act: Callable[[], object], tip: str = "") -> None:
        self._caps[keys] = (text, act, tip)
        if keys.startswith(("F", "Ctrl")):
            QShortcut(QKeySequence(keys), self, act)

    def finish(self, body: QWidget, first: QWidget, *, speaks: bool = True) -> None:
        """Lay the window out round its body. `first` has the focus to begin with."""
        self.command_line.left.connect(first.setFocus)
        self.add_key("Ctrl+Down", "Next stock", partial(self._next_stock, 1), "With Up, it goes back")
        if speaks:
            self.add_key("/", "Command", self.command_line.setFocus, "Go to the command line")
        self.add_key("F10", "Menu", self.header.menu.showMenu, "Panels, theme and text size")
        for keys in sorted(self._caps, key=lambda keys: keys if re.fullmatch(r"F\d", keys) else "G"):
            self.keys.add(keys, *self._caps[keys])
        self.header.menu.setMenu(self._menu())
        centre = QWidget()
        whole, rows = QVBoxLayout(centre), QVBoxLayout()
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(0)
        whole.addWidget(self.header)
        whole.addLayout(rows)
        rows.setContentsMargins(7, 5, 7, 4)
        rows.setSpacing(5)
        for row in (self.banner, body, self.command_line, self.keys):
            rows.addWidget(row, 1 if row is body else 0)
        self.setCentralWidget(centre)
        self.command_line.setVisible(speaks)
        self.docks.restore()
        self.frame()
        first.setFocus()
        self.frames.start()

    def _menu(self) -> WindowMenu:
        menu = WindowMenu(self)
        menu.addMenu("Panels").addActions([dock.toggleViewAction() for dock in self.docks.docks.values()])
        menu.add("Reset the layout", self.docks.reset)
        menu.addSeparator()
        menu.add_looks()
        menu.addSeparator()
        menu.add("Leave", self.close)
        return menu

    def go_to(self, name: str) -> None:
        self.docks.reveal(name)
        panel = self.docks.docks[name].panel
        panel.activateWindow()
        panel.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def frame(self) -> None:
        """Poll the link and bring every panel up to date at once."""
        self.frames.tick(whole=True)

    def headline(self, post: Post) -> Headline:
        status, view = post.status, post.view
        if status.trouble or not status.connected:
            return headline(post)
        if status.ended:
            return Headline("ENDED", "accent", f"The floor ended at {show_time(view.now)}.")
        told = [each for each in (*list(view.board.bulletins)[-3:], *list(view.messages)[-1:]) if _is_word(each)]
        latest = max(told, key=lambda each: each.time, default=None)
        if latest and view.now - latest.time < _NEWS_SHOWS:
            return Headline("PAUSED · MESSAGE" if status.paused else "MESSAGE", "accent", post.words_for(latest))
        if status.paused:
            return Headline("PAUSED", "warn", f"The instructor has stopped the clock. {self._advice}")
        return Headline("RUNNING", "muted", self._advice)

    def _hear(self, events: list[ev.Event]) -> None:
        for event in events:
            if isinstance(event, ev.Refusal):
                self.post.say(f"Refused: {event.why}", "bad")

    def _next_stock(self, way: int) -> None:
        symbols = self.post.view.symbols
        self.post.show_symbol(symbols[(symbols.index(self.post.symbol) + way) % len(symbols)])

    def _light(self, _before: QWidget | None, focus: QWidget | None) -> None:
        self.docks.light(focus)

    def _restyle(self) -> None:
        self.frames.forget()
        self.docks.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A plain key acts only if what has the focus has no use for it."""
        if event.text() == "/" and self.command_line.isVisible():
            self.command_line.setFocus()
        elif event.text() == " " and not event.isAutoRepeat():
            self.header.toggle_pause()
        elif event.text() in ("[", "]"):
            self.header.change_speed(1 if event.text() == "]" else -1)
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.frames.stop()
        self.docks.save()
        for dock in self.docks.docks.values():
            if dock.isFloating():
                dock.hide()
        self.post.link.close()


def _is_word(event: ev.Event) -> bool:
    return isinstance(event, ev.Announced | ev.Notice)
