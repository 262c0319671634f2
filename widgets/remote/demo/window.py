"""A demonstration: a caption and a diagram over the terminals, worked by a clicker."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from time import monotonic

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QFrame,
    QGridLayout,
    QLineEdit,
    QMainWindow,
    QSizePolicy,
    QStackedWidget,
    QWidget,
)

from terminal.english import counted
from terminal.remote.demo_host import EXCHANGE, DemoHost, Hop
from terminal.remote.invite import file_name, write_private
from terminal.training.demo_form import stops
from widgets.help.entry import show_help, topic_of
from widgets.kit.bindings import key_of
from widgets.kit.controls import Label, Meter, button
from widgets.kit.dialogs import ask_path
from widgets.kit.forms import fill_screen, line_of, stacked
from widgets.kit.keymap import Keymap
from widgets.kit.theme import USUAL_TEXT_SIZE, theme
from widgets.remote.demo.caption import Caption
from widgets.remote.demo.diagram import PathDiagram
from widgets.remote.demo.pages import SummaryPage, TitlePage
from widgets.remote.demo.screens import Screens
from widgets.services import ShellServices

EVERY_INTERFACE = "0.0.0.0"
IDLE_SECONDS = 60  # on a stand, after which a visitor's keys go back to the loop
_TICK_MS = 40
_TITLE = -1  # as a position among the stops
_TITLE_SECONDS = 8  # in a loop
_SIZE_IN_LINES = (1280 / 24, 720 / 24)  # the window's size in heights of text, while the audience reads it
_TRADING_SCALE = 0.58  # two whole terminals need smaller text than one panel
_TAKING = (QEvent.Type.MouseButtonPress, QEvent.Type.KeyPress)
_CONTROLS = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit)
_MODIFIERS = (Qt.Key.Key_Control, Qt.Key.Key_Shift, Qt.Key.Key_Alt, Qt.Key.Key_Meta)


class DemoWindow(QMainWindow):
    """Owns the demonstration's host, and sets the application's text size for as long as it is open."""

    def __init__(self, services: ShellServices, host: DemoHost, open_another: Callable[[Path], bool]) -> None:
        super().__init__()
        theme()
        self._services, self.host, self.demo, self._open_another = services, host, host.demo, open_another
        self.stops, self.position = stops(self.demo, short=False), _TITLE
        self.playing = self.looping = self.has_keys = False
        self.clock: Callable[[], float] = monotonic
        self._since = self.clock()  # the last move, or the last touch while someone has the keys
        self._zoom = self._orders_sent = 0
        self._by_hand: tuple[Hop, ...] = ()
        self.setWindowTitle(f"{self.demo.lesson.title} · PACE Terminal")
        self.setProperty("help_topic", "demo")
        self.keymap = Keymap(self)
        self._lay_out()
        self._bind_keys()
        self._add_screens()
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self.tick)
        self._timer.start()
        self._resized = QTimer(self, interval=150, singleShot=True)
        self._resized.timeout.connect(self.fit_text)
        fill_screen(self)
        self.go_to(_TITLE)

    def _lay_out(self) -> None:
        demo, keymap = self.demo, self.keymap
        self.forms = {
            "long": button(counted(demo.lesson.minutes, "minute"), self.start, tip="The whole story", primary=True),
            "short": button(
                counted(demo.short_minutes, "minute"), partial(self.start, short=True), tip="Its main points"
            ),
            "loop": button("Loop, for a stand", self.loop, tip="The short form, by itself and again and again"),
        }
        hint = f"{key_of('demo.next')} or a clicker goes on.  {key_of('demo.full-screen')} fills the screen."
        self.title_page, self.summary = TitlePage(demo, self.forms.values(), hint), SummaryPage(demo)
        self.scene, self.caption, self.diagram = (
            Label(kind="title", tone="accent", elide=True),
            Caption(1.15),
            PathDiagram(demo),
        )
        self._card = QFrame()
        self._card.setProperty("card", True)
        grid = QGridLayout(self._card)
        grid.setContentsMargins(16, 8, 10, 8)
        grid.setHorizontalSpacing(20)
        grid.setVerticalSpacing(2)
        for part, place in ((self.scene, (0, 0)), (self.caption, (1, 0)), (self.diagram, (0, 1, 2, 1))):
            grid.addWidget(part, *place)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(0, 64)
        grid.setColumnStretch(1, 36)
        self._story = stacked((self._card, 0))
        self.pages = QStackedWidget()
        self.pages.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for page in (self.title_page, self._story, self.summary):
            self.pages.addWidget(page)
        self.meter, self.seat_state = Meter(), Label(tone="warn")
        self.backer = keymap.button("demo.back", partial(self.step, -1), "Back")
        self.nexter = keymap.button("demo.next", partial(self.step, 1), "Next", primary=True)
        self.player = keymap.button("demo.pause", self.toggle_playing, "Play")
        self.taker = keymap.button("demo.take-keys", self.toggle_keys, "Take the keys")
        self.order_sender = keymap.button("demo.send", self.send_order, "Send an order")
        self.copier = button("Copy invite", self._copy_invite, tip="For Join on the other computer")
        controls = (
            self.copier,
            self.order_sender,
            self.backer,
            self.nexter,
            self.player,
            self.taker,
            keymap.menu_button(),
        )
        self._footer = QWidget()
        self._footer.setLayout(row := line_of((self.meter, 1), self.seat_state, *controls))
        row.setContentsMargins(8, 0, 0, 0)
        self._footer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setCentralWidget(stacked((self.pages, 1), (self._footer, 0)))
        self.setContentsMargins(6, 6, 6, 6)

    def _bind_keys(self) -> None:
        keymap = self.keymap
        # A terminal needs these keys for itself, so they are off while someone has the keys.
        self._presenting = [
            keymap.bind("presenting.next-too", self.nexter.click),
            keymap.bind("presenting.back-too", self.backer.click),
            keymap.bind("presenting.show", self.showFullScreen),
            keymap.bind("presenting.leave-full-screen", self.showNormal),
        ]
        self._hand_over = keymap.bind("demo.hand-over", self.toggle_remote_seat)
        self._save_invite = keymap.bind("demo.save-invite", self._ask_where_to_save)
        keymap.bind_all({
            "demo.title": partial(self.go_to, _TITLE),
            "demo.full-screen": lambda: self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen),
            "demo.open": lambda: ask_path(self, "Open a demonstration", "Demonstrations (*.toml)", self._open),
            "larger-text": partial(self._change_zoom, 1), "smaller-text": partial(self._change_zoom, -1),
            "usual-text": lambda: self._change_zoom(-self._zoom),
            "help": lambda: show_help(topic_of(QApplication.focusWidget() or self), self), "close": self.close,
        })  # fmt: skip
        keymap.bind_themes()
        scenes = keymap.submenu("demo.scenes")
        for scene in dict.fromkeys(slide.scene for slide in self.demo.slides):
            scenes.addAction(scene.replace("&", "&&")).triggered.connect(partial(self.go_to_scene, scene))

    def _add_screens(self) -> None:
        self.screens = Screens(self.host.links)
        self._story.layout().addWidget(self.screens)  # type: ignore[union-attr]
        for seat, terminal in self.screens.terminals.items():
            for control in terminal.findChildren(QWidget):
                if isinstance(control, _CONTROLS) or isinstance(control.parent(), QAbstractItemView):
                    control.installEventFilter(self)
            terminal.post.sent.connect(partial(self._traded_by_hand, seat))

    # What the presenter can ask for

    def start(self, *, short: bool = False) -> None:
        self.stops = stops(self.demo, short=short)
        self.playing = self.looping = False
        self.go_to(0)

    def loop(self) -> None:
        self.start(short=True)
        self.playing = self.looping = True

    def step(self, way: int) -> None:
        if self.position == _TITLE and way > 0 and not self.looping:
            next((form for form in self.forms.values() if form.hasFocus()), self.forms["long"]).click()
        elif self.position + way < len(self.stops):
            self.go_to(max(self.position + way, _TITLE))
        elif self.looping:
            self.go_to(_TITLE)

    def go_to_scene(self, scene: str) -> None:
        """In the long form, if this one passes over it."""
        for form in (self.stops, stops(self.demo, short=False)):
            for position, stop in enumerate(form[:-1]):
                if self.demo.slides[stop.place].scene == scene:
                    self.stops = form
                    self.go_to(position)
                    return

    def go_to(self, position: int) -> None:
        self.position, self.has_keys, self._by_hand, self._since = position, False, (), self.clock()
        demo = self.demo
        if position == _TITLE:
            self.pages.setCurrentWidget(self.title_page)
            self.forms["long"].setFocus()
        else:
            stop = self.stops[position]
            self.host.go_to(place := min(stop.place, len(demo.slides) - 1))
            self.screens.show_slide(demo.slides[place], demo.lesson.steps[place].show)
            self.scene.set(demo.slides[place].scene)
            self.caption.set(stop.caption)
            self.pages.setCurrentWidget(self._story if stop.place == place else self.summary)
            self.pages.setFocus()
        self.fit_text()
        self.tick()

    def toggle_playing(self) -> None:
        self.playing, self.looping = not self.playing, False
        if self.playing and self.position == _TITLE:
            self.go_to(0)
        elif self.has_keys:
            self.go_to(self.position)
        self._since = self.clock()

    def toggle_keys(self) -> None:
        if self.has_keys:
            self.go_to(self.position)
        else:
            self.take_keys(self.demo.floor_seat if self.host.invite else self.demo.remote_seat)

    def take_keys(self, seat: str) -> None:
        """Handing them back plays this caption again, and wipes what was done with them."""
        if self.position == _TITLE:
            self.go_to(0)
        self.has_keys, self._since = True, self.clock()
        self.host.run_freely()
        self.scene.set("The keys are yours")
        sending = f"{key_of('demo.send')} sends an order. " * bool(self.demo.orders)
        self.caption.set(f"The clock runs, and the terminals are live. {sending}Click an order and press Enter.")
        self.pages.setCurrentWidget(self._story)
        self.screens.show_for_trading()
        self.screens.terminals[seat].focus_home()
        self.fit_text()
        self.tick()

    def send_order(self) -> None:
        self._by_hand = ()
        self.host.send(self.demo.orders[self._orders_sent % len(self.demo.orders)])
        self._orders_sent += 1

    def toggle_remote_seat(self, listen: str = EVERY_INTERFACE) -> None:
        """The host listens beyond this computer only while the seat is handed over."""
        wanted = None if self.host.invite else listen
        if host := self._services.load("Starting the demonstration's host", lambda _: DemoHost(self.demo, wanted)):
            self._close_host()
            self.screens.hide()
            self.screens.deleteLater()
            self.host = host
            self._add_screens()
            self.go_to(max(self.position, 0))

    def _copy_invite(self) -> None:
        if self.host.invite:
            QApplication.clipboard().setText(self.host.invite.line)

    def _ask_where_to_save(self) -> None:
        def save(path: Path) -> None:
            if invite := self.host.invite:
                self._services.load("Saving the invite", lambda _: write_private(path, invite.line + "\n"))

        ask_path(self, "Save the invite", "Invites (*.invite)", save, save_as=file_name(self.demo.remote_seat))

    def _open(self, path: Path) -> None:
        if self._open_another(path):
            self.close()
            for window in QApplication.topLevelWidgets():  # closing gave the user's own text size back
                if isinstance(window, DemoWindow) and window.isVisible():
                    window.fit_text()

    def _change_zoom(self, steps: int) -> None:
        self._zoom = min(max(self._zoom + steps, -8), 8)
        self.fit_text()

    # Keeping up

    def tick(self) -> None:
        state, waited = self.host.poll(), self.clock() - self._since
        at_title, at_end = self.position == _TITLE, self.position == len(self.stops) - 1
        length = IDLE_SECONDS if self.has_keys else _TITLE_SECONDS if at_title else self.stops[self.position].seconds
        is_due = waited >= length and not state.watching
        if is_due and self.has_keys and self.looping:
            self.go_to(self.position)
        elif is_due and not self.has_keys and (self.looping or (self.playing and not at_end)):
            self.step(1)
        else:
            self.screens.follow_order()
            self.diagram.show_path(self._by_hand or state.hops, state.link_down)
            within = min(1, waited / length) if self.playing and not self.has_keys else 1
            self.meter.set(0 if at_title else (self.position + within) / len(self.stops), "accent", len(self.stops))
            self._offer(at_title, at_end, state.remote_joined)

    def _offer(self, at_title: bool, at_end: bool, remote_joined: bool) -> None:
        handed, seat = self.host.invite is not None, self.demo.remote_seat
        self.backer.setEnabled(not at_title)
        self.nexter.setEnabled(not at_end or self.looping)
        self.player.setText("Stop" if self.playing else "Play")
        self.taker.setText("Hand them back" if self.has_keys else "Take the keys")
        self.order_sender.setVisible(self.has_keys and bool(self.demo.orders))
        self.order_sender.setEnabled(self.order_sender.isVisible())
        self.copier.setVisible(handed and not remote_joined)
        self.seat_state.set(*((f"{seat} has joined", "good") if remote_joined else (f"{seat} is free", "warn")))
        self.seat_state.setVisible(handed)
        self._hand_over.setText("Take the remote seat back" if handed else "Hand the remote seat to another computer")
        self._save_invite.setEnabled(handed)
        for action in self._presenting:
            action.setEnabled(not self.has_keys)

    def _traded_by_hand(self, seat: str, _command: object) -> None:
        self._by_hand = ((seat, EXCHANGE),)

    def fit_text(self) -> None:
        """As large as the window allows, so that a projector of any size shows the same picture."""
        size = min(self.width() / _SIZE_IN_LINES[0], self.height() / _SIZE_IN_LINES[1]) * (
            _TRADING_SCALE if self.has_keys else 1
        )
        theme().override_text_size(round(size) + self._zoom)
        self._card.setFixedHeight(round(theme().text_size / USUAL_TEXT_SIZE * (84 if self.has_keys else 100)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._resized.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A click or a key in either terminal takes the keys."""
        if event.type() in _TAKING and isinstance(watched, QWidget) and (seat := self.screens.seat_of(watched)):
            self._since = self.clock()
            if not self.has_keys and not (isinstance(event, QKeyEvent) and event.key() in _MODIFIERS):
                QTimer.singleShot(0, self, partial(self._take_keys_once, seat))  # after the click has picked its row
        return False

    def _take_keys_once(self, seat: str) -> None:
        if not self.has_keys:
            self.take_keys(seat)

    def _close_host(self) -> None:
        self.screens.close_terminals()
        self.host.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._timer.isActive():
            return
        self._timer.stop()
        self._resized.stop()
        self._close_host()
        theme().override_text_size(None)
