"""The top line: the clock and its controls, the seat, and how the day is going."""

from collections.abc import Hashable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSizePolicy, QWidget

from terminal.engine.clock import MINUTE, SECOND, show_time
from terminal.engine.prices import show_money, to_cent
from terminal.floor.link import SPEEDS
from terminal.view.duties import limit_use
from terminal.view.holdings import gross_exposure
from widgets.kit.bindings import key_of
from widgets.kit.controls import Badge, Label, button, describe
from widgets.kit.keymap import Keymap, show_key
from widgets.kit.palettes import Tone
from widgets.kit.theme import theme
from widgets.post.live import Live
from widgets.post.phrases import limit_words, signed, whole_dollars
from widgets.post.post import Post
from widgets.post.roles import ROLES, Role

_LEVEL_TIPS = {
    "guided": "The ticket is filled in with a lawful answer",
    "hints": "The answer shows only when you ask for it, and each hint is counted",
    "unaided": "The price and the other side are yours to find",
}


class Header(Live, QWidget):
    steered = Signal()

    def __init__(self, post: Post, role: Role) -> None:
        super().__init__()
        self.post, self._role, self._compact = post, role, role == "compact"
        self.setProperty("help_topic", "clock")
        self.clock = Label(kind="clock", elide=True, tip="The floor's time. Every countdown runs on it.")
        self.pause = show_key(button("Pause", self.toggle_pause), "pause")
        self.step_button = show_key(button("Step", self.step), "step")
        self.speed = button("1×", tip=f"How fast the clock runs ({key_of('slower')} and {key_of('faster')})")
        self.speed.setAccessibleName("Speed")
        speeds = QMenu(self.speed)
        for speed in SPEEDS:
            speeds.addAction(f"{speed:g}×").triggered.connect(lambda _=False, speed=speed: self._set_speed(speed))
        self.speed.setMenu(speeds)
        self.seat = Label(kind="strong", elide=True)
        self.level = Badge()
        self.pill = Badge()
        self.position_name = Label("Position", "small", "muted", tip="Shares that you own (+) or owe (−) in this stock")
        self.position = Label(kind="figure", elide=True)
        self.cue = Label(kind="small", elide=True, tip="What has just happened. Each of these has a sound too.")
        self.cue.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        tip = "Your long and short positions in all stocks, added. Click to see each."
        self.exposure_name = Label("Exposure", "small", "muted", tip=tip)
        self.exposure = Label(kind="figure", elide=True, tip=tip)
        self.profit = Label(kind="figure", elide=True)
        self.breaches_name = Label("Breaches", "small", "muted", tip="Rules that surveillance saw you break")
        self.breaches = Label(kind="figure", elide=True)
        profit_name = Label(
            "P&L", "small", "muted", tip="Profit and loss in all your stocks, at the middle of the NBBO"
        )
        row = self.row = QHBoxLayout(self)
        row.setContentsMargins(14, 6, 8, 6)
        row.setSpacing(7)
        for control in (self.clock, self.pause, self.step_button, self.speed):
            row.addWidget(control)
        row.addSpacing(10)
        row.addWidget(self.seat, 2)
        row.addWidget(self.cue, 1)
        row.addWidget(self.level)
        row.addWidget(self.pill)
        row.addSpacing(14)
        self._account = (self.exposure_name, self.exposure, profit_name, self.profit)
        of_stock, of_account = (self.position_name, self.position), (*self._account, self.breaches_name, self.breaches)
        for figure in (*of_stock, *of_account):
            row.addWidget(figure)
            if post.view.specialist is None or (figure in of_stock) != self._compact:
                figure.hide()
        self.cue.setHidden(role != "specialist")
        for figure in self._account:
            figure.setCursor(Qt.CursorShape.PointingHandCursor)
        for control in (self.pause, self.step_button, self.speed):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._fit()
        theme().changed.connect(self._fit)

    def bind(self, keymap: Keymap) -> None:
        keymap.bind("pause", self.toggle_pause, on_bar=self._role == "official")
        keymap.bind("step", self.step)
        keymap.bind_all({"slower": partial(self.change_speed, -1), "faster": partial(self.change_speed, 1)})

    def set_menu(self, menu: QPushButton) -> None:
        self.menu = menu
        self.row.addWidget(menu)
        menu.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setTabOrder(self.speed, menu)

    def toggle_pause(self) -> None:
        if self.post.can_steer:
            self.post.link.set_paused(not self.post.link.status.paused)
            self.steered.emit()

    def step(self) -> None:
        if self.post.can_steer:
            self.post.link.step()
            self.steered.emit()

    def change_speed(self, notches: int) -> None:
        now = self.post.link.status.speed
        others = [speed for speed in SPEEDS[::notches] if (speed - now) * notches > 0]
        if others:
            self._set_speed(others[0])

    def _set_speed(self, speed: float) -> None:
        if self.post.can_steer:
            self.post.link.set_speed(speed)
            self.steered.emit()

    def _fit(self) -> None:
        widths = {
            self.clock: 106,
            self.pause: 74,
            self.speed: 58,
            self.position: 84,
            self.exposure: 104,
            self.profit: 116,
            self.breaches: 36,
        }
        for widget, width in widths.items():
            widget.setSizePolicy(QSizePolicy.Policy.Fixed, widget.sizePolicy().verticalPolicy())
            widget.setFixedWidth(theme().px(width))

    def stamp(self) -> Hashable:
        post, view = self.post, self.post.view
        return view.now // SECOND, view.version, post.symbol, post.status, post.policy, self.seat.width()

    def refresh(self) -> None:
        post, view, status = self.post, self.post.view, self.post.status
        self.clock.set(show_time(view.now), "muted" if not status.connected else "warn" if status.paused else "text")
        self.pause.setText("Resume" if status.paused else "Pause")
        self.pause.setAccessibleName(self.pause.text())
        self.speed.setText(f"{status.speed:g}×")
        for control in (self.pause, self.step_button, self.speed):
            control.setVisible(status.can_steer and not self._compact)
            control.setEnabled(status.connected and (not status.ended or status.kind == "replay"))
        title = seat_title(post, short=self._compact)
        if who := ROLES[self._role].title.format(view.seat):
            title = "  ·  ".join(filter(None, (who, post.setup.title, post.traits.system)))
        self.seat.set(self.seat.first_that_fits(title, title.rpartition("  ·")[0], title.partition("  ·")[0]))
        level = post.policy.assistance
        self.level.set(level.upper() if view.specialist and not self._compact else "")
        describe(self.level, "Assistance", _LEVEL_TIPS[level])
        self.pill.set(*self._link_state())
        if self._compact:
            self.position_name.set(f"Position {post.symbol}")
            self.position.set(signed(view.position(post.symbol)))
        use = limit_use(view)
        word, tone = limit_words(use) if use and use.near else ("Exposure", "muted")
        self.exposure_name.set(f"{word} {use.percent}%" if use and use.near else word, tone)
        self.exposure.set(whole_dollars(gross_exposure(view)), "text" if tone == "muted" else tone)
        profit = to_cent(view.profit())
        self.profit.set(show_money(profit), "good" if profit > 0 else "bad" if profit else "text")
        breaches = sum(breach.by == view.seat for breach in view.breaches)
        self.breaches.set(str(breaches), "bad" if breaches else "text")
        for figure in (self.breaches, self.breaches_name):
            figure.setVisible(view.specialist is not None and post.policy.shows_results and not self._compact)

    def _link_state(self) -> tuple[str, Tone]:
        status = self.post.status
        if not status.connected:
            return "NOT LINKED  ·  all figures are stale", "bad"
        if status.kind == "remote":
            exam = "EXAM  ·  " * (self.post.policy.mode == "exam")
            if status.ended:  # the host hangs up then
                return f"{exam}ENDED", "muted"
            specialist = self.post.view.specialist
            site = "" if specialist is None else "REMOTE" if specialist.remote else "FLOOR"
            site = "WATCHING" if specialist and not status.can_trade and not status.frozen else site
            words = f"{site}  ·  linked" if site else "LINKED"
            return f"{exam}{words}, {status.delay_ms} ms", "good" if status.delay_ms < 250 else "warn"
        if status.kind == "replay":
            return "REPLAY", "shadow"
        if not status.can_trade and not status.ended:
            return "WATCHING", "shadow"
        if self.post.policy.shows_results:
            return "", "accent"
        minutes = -((self.post.view.now - self.post.setup.end) // MINUTE)
        return f"EXAM  ·  {f'{minutes} min left' if minutes > 1 else 'last minute'}", "accent"

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._role == "specialist" and self.childAt(event.position().toPoint()) in self._account:
            self.post.focus_wanted.emit("positions")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), theme().colour("raised"))


def seat_title(post: Post, *, short: bool = False) -> str:
    view, specialist = post.view, post.view.specialist
    if specialist is None:
        return f"{view.seat}  ·  {(view.role or 'onlooker').capitalize()}  ·  {post.traits.system}"
    if short:
        return f"Post {view.seat}  ·  {specialist.location if specialist.remote else 'on the floor'}"
    role = f"{specialist.role_in(post.symbol).capitalize()} specialist"
    if post.traits.lock_in and post.stock.security.kind == "option" and specialist.leads(post.symbol):
        role = "Lead Market Maker"
    site = f", {specialist.location}" if specialist.remote else ""
    return f"Post {view.seat}  ·  {role}{site}  ·  {post.traits.system}"
