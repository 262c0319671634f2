"""The one terminal window, for every role and over any link."""

from collections.abc import Collection, Iterable
from functools import partial
from typing import Literal, TypeVar

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QMainWindow, QVBoxLayout, QWidget

from terminal.engine.events import Event, Refusal
from terminal.floor.link import Link
from widgets.help.entry import change_keys, show_help, topic_of
from widgets.kit.bindings import bindings
from widgets.kit.dock import Dock
from widgets.kit.docks import Docks, NarrowLayout
from widgets.kit.forms import fill_screen
from widgets.kit.keymap import Keymap
from widgets.kit.named_layouts import NamedLayouts
from widgets.kit.panel import Panel
from widgets.kit.settings import settings
from widgets.kit.theme import theme
from widgets.post.banner import Banner, headline, member_headline
from widgets.post.command_line import CommandLine
from widgets.post.cues import Cues
from widgets.post.frames import Frames
from widgets.post.header import Header
from widgets.post.key_bar import PostKeyBar
from widgets.post.live import Live, LivePanel
from widgets.post.notifier import Notifier
from widgets.post.order_room import OrderRoom
from widgets.post.order_windows import OrderWindow
from widgets.post.panel_spec import TABS, PanelSpec, Place
from widgets.post.panels import PANELS, is_crowd_broker
from widgets.post.post import Post
from widgets.post.quote import QuotePanel
from widgets.post.roles import LAYOUT_PANELS, POSTS, ROLES, Role, role_of
from widgets.post.selection import OrderSelection
from widgets.post.tabs import TabsPanel

_Widget = TypeVar("_Widget", bound=QWidget)
_GEOMETRY = "post/geometry"
_CROWD_BROKER_WIDTHS = (27, 39, 34)
# In a small window, or with large text, only these keep a place of their own. The rest are tabs below the stocks.
_NARROW = NarrowLayout((("stocks",), ("auto-ex", "manual-ex", "oew")), widths=(36, 64), below=QSize(1180, 600))


class TerminalWindow(QMainWindow):
    """Owns a seat's panels, keys and frame timer, and closes its link when it closes.

    Features extend it before it is first shown, through `add_panels`, `add_strip` and `keymap`.
    """

    ended = Signal()
    framed = Signal(object)  # each frame's events, once the panels show them
    closed = Signal()
    selection: OrderSelection  # only at a specialist's post

    def __init__(self, link: Link, role: Role | None = None) -> None:
        super().__init__()
        theme()
        self.role = role = role or role_of(link)
        self.post = post = Post(link, self)
        spec, compact = ROLES[role], role == "compact"
        widths = _CROWD_BROKER_WIDTHS if role == "broker" and is_crowd_broker(post) else spec.widths
        self.frames, self.key_bar = Frames(post), PostKeyBar(post)
        self.keymap = Keymap(self, self.key_bar, plain_keys=True, embedded=compact)
        self.docks = Docks(
            "" if compact else spec.layout, widths, LAYOUT_PANELS, _NARROW if role == "specialist" else None
        )
        self.header = Header(post, role)
        self.banner = Banner(post, headline if role in POSTS else partial(member_headline, advice=spec.advice))
        self.command_line = CommandLine(post, compact=compact)
        self._panels: dict[str, QWidget] = {}
        self._opened = self._ended = self._closed = False
        self.setProperty("help_topic", spec.layout)
        self._lay_out_top()
        self.add_panels(PANELS)
        if role in POSTS:
            self._set_up_post()
        else:
            self._set_up_other_seat()
        for name, part in (("clock", self.header), ("banner", self.banner), ("command-line", self.command_line)):
            self.register(name, part)
        self.frames.add(self.key_bar)
        self._bind_keys()
        self._lay_out_rest()
        self._connect()

    def _set_up_post(self) -> None:
        post, keymap = self.post, self.keymap
        windows = {name: panel for name, panel in self._panels.items() if isinstance(panel, OrderWindow)}
        self.selection = selection = OrderSelection(post, windows, self.docks.focused)
        self._panels |= {"ticket": selection.ticket, "layoff": selection.layoff, "own-order": selection.own_order}
        self._panels["flatten"] = selection.flatten
        if elections := self.panel_as("quote", QuotePanel).elections:
            self._panels["elections"] = elections
            keymap.bind("elections", partial(self.go_to, "elections"))
        selection.bind(keymap)
        self.frames.add(selection)
        self.frames.add(OrderRoom(post, windows, self.docks), 0.1, slow=True)
        self.frames.polled.connect(selection.ticket.hear)
        self.frames.polled.connect(Notifier(post, self, self.tabs).hear)
        post.picked.connect(self._picked)
        post.explained.connect(self._explained)
        keymap.bind("float", self.docks.toggle_floating)
        if self.role == "specialist":
            cues = Cues(post, self.header.cue)
            cues.bind(keymap)
            self.frames.polled.connect(cues.hear)
        if post.setup.briefing:
            keymap.bind("briefing", partial(post.explain, ""))
        for topic in ("keys", "glossary"):
            keymap.bind(topic, partial(show_help, topic, self))
        self.setMinimumSize(*((1, 1) if self.role == "compact" else (900, 500)))  # or a panel could make it grow

    def _set_up_other_seat(self) -> None:
        self.banner.setProperty("help_topic", self.property("help_topic"))
        self.setWindowTitle(" · ".join(filter(None, (self.post.view.seat, self.post.setup.title, "PACE Terminal"))))
        self.frames.polled.connect(self._report_refusals)

    def _bind_keys(self) -> None:
        keymap, at_post = self.keymap, self.role in POSTS
        keymap.bind("previous-stock", partial(self.post.next_symbol, -1))
        keymap.bind("next-stock", partial(self.post.next_symbol, 1), on_bar=not at_post)
        keymap.bind_each_key("show-stock", self.post.show_symbol_at)
        keymap.bind("previous-panel", partial(self._next_panel, -1))
        keymap.bind("next-panel", partial(self._next_panel, 1))
        if self.role != "observer":
            self.command_line.bind(keymap)
            keymap.bind("command-line", partial(self.go_to, "command-line"))
        if "tabs" in self._panels:
            keymap.bind("next-tab", self._next_tab)
            self.tabs.tabs.currentChanged.connect(self._tab_turned)
        if self.role == "compact":
            return  # the window that holds it has the help and the menu
        keymap.bind("help", lambda: show_help(topic_of(QApplication.focusWidget() or self), self))
        panels = keymap.submenu("panels")
        panels.aboutToShow.connect(lambda: panels.addActions(self.docks.toggles()))
        keymap.bind("reset-layout", self.docks.reset)
        self.layouts = NamedLayouts(self, self.docks, keymap, self.post.say)
        keymap.bind("change-keys", partial(change_keys, self))
        keymap.bind_appearance()
        keymap.bind("leave-post" if at_post else "leave", lambda: self.window().close())
        self.header.set_menu(keymap.menu_button(on_bar=not at_post))

    def _lay_out_top(self) -> None:
        """Before the docks have panels: Qt styles a widget afresh each time that an ancestor changes its parent."""
        self.setCentralWidget(central := QWidget())
        whole, self._rows, self._body = QVBoxLayout(central), QVBoxLayout(), QHBoxLayout()
        whole.setContentsMargins(0, 0, 0, 0)
        whole.setSpacing(0)
        whole.addWidget(self.header)
        whole.addLayout(self._rows)
        self._rows.setContentsMargins(7, 5, 7, 4)
        self._rows.setSpacing(5)
        self._rows.addWidget(self.banner)
        self._rows.addLayout(self._body, 1)
        self._body.addWidget(self.docks, 1)

    def _lay_out_rest(self) -> None:
        self._rows.addWidget(self.command_line)
        self._rows.addWidget(self.key_bar)
        self.command_line.setVisible(self.role != "observer")
        if self.role == "compact":
            self.setWindowFlags(Qt.WindowType.Widget)
            self.key_bar.hide()
            return
        fill_screen(self)
        if self.role == "specialist" and isinstance(geometry := settings().value(_GEOMETRY), QByteArray):
            self.restoreGeometry(geometry)

    def _connect(self) -> None:
        self.frames.framed.connect(self._framed)
        self.post.symbol_changed.connect(self._symbol_changed)
        self.post.reveal_wanted.connect(self.reveal)
        self.post.focus_wanted.connect(self.go_to)
        self.header.steered.connect(self.frames.hurry)
        self.command_line.left.connect(self.focus_home)
        theme().changed.connect(self._restyle)
        bindings().changed.connect(self.frames.forget)
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._focus_changed)

    def add_panels(self, specs: Iterable[PanelSpec]) -> None:
        """Place those that are declared for this role and this floor."""
        placed = [(spec, place) for spec in specs if (place := spec.place_for(self.role, self.post))]
        for spec, place in sorted(placed, key=lambda each: (each[1].column, each[1].row)):
            self._add_panel(spec, place)

    def _add_panel(self, spec: PanelSpec, place: Place) -> None:
        if place.column == TABS:
            self.tabs.add(spec.name, spec.title, self._make(spec), spec.tip)
        else:
            dock = Dock(spec.name, spec.title, partial(self._make_card, spec), self.docks)
            self.docks.add(dock, place.column, place.row, place.weight, hidden=place.hidden)
        if place.action:
            self.keymap.bind(place.action, partial(self._begin_in, spec.name), on_bar=not place.hidden)

    def _make(self, spec: PanelSpec) -> QWidget:
        widget = spec.make(self.post)
        if spec.help:
            widget.setProperty("help_topic", spec.help)
        self.register(spec.name, widget, spec.pace, slow=spec.slow)
        return widget

    def _make_card(self, spec: PanelSpec) -> Panel:
        if not isinstance(card := (widget := self._make(spec)), Panel):
            card = Panel(spec.title.upper(), spec.hint, tip=spec.tip, help_topic=spec.help)
            card.body.addWidget(widget)
        if self._opened and isinstance(widget, Live):
            widget.catch_up()
        return card

    def register(self, name: str, widget: QWidget, pace: float = 0, *, slow: bool = False) -> None:
        """Name a widget, keep it up to date and bind its keys. Placing it is up to the caller."""
        self._panels[name] = widget
        if isinstance(widget, Live):
            widget.bind(self.keymap)
            if not isinstance(widget, OrderWindow):  # the selection refreshes those, together with the ticket
                self.frames.add(widget, pace, slow=slow)

    def add_strip(self, widget: QWidget, edge: Literal["top", "bottom"] = "top") -> None:
        """Across the whole width, above or below the docks."""
        if isinstance(widget, Live):
            self.frames.add(widget)
        self._rows.insertWidget(self._rows.indexOf(self._body if edge == "top" else self.command_line), widget)

    def add_beside_docks(self, widget: QWidget, times_as_wide: int) -> None:
        self._body.addWidget(widget, times_as_wide)

    def panel(self, name: str) -> QWidget:
        """A hidden one is made when it is first asked for."""
        if dock := self.docks.dock(name):
            dock.fill()
        return self._panels[name]

    def panel_as(self, name: str, kind: type[_Widget]) -> _Widget:
        """A panel, as its own class."""
        panel = self.panel(name)
        assert isinstance(panel, kind)
        return panel

    @property
    def tabs(self) -> TabsPanel:
        return self.panel_as("tabs", TabsPanel)

    def outline_of(self, name: str) -> QWidget:
        """What the user sees as a panel: its dock, title bar included, or else the widget itself."""
        return self.docks.dock("tabs" if self._is_tab(name) else name) or self.panel(name)

    def _is_tab(self, name: str) -> bool:
        return "tabs" in self._panels and name in self.tabs.pages

    def reveal(self, name: str, *, in_front: bool = True) -> None:
        """Bring a panel or a tab into sight, or only add its tab behind the others."""
        if self._is_tab(name):
            self.tabs.turn_to(name)
        if dock := self.docks.holding(self.panel(name)):
            (self.docks.reveal if in_front else self.docks.show_behind)(dock)

    def show_only(self, names: Collection[str]) -> None:
        """Hide every panel but these, and the banner, the ticket and the command line unless they are named."""
        for name, part in (
            ("banner", self.banner),
            ("ticket", self.selection.card),
            ("command-line", self.command_line),
        ):
            part.setVisible(name in names)
        kept = {self.docks.holding(self.panel(name)) for name in names}
        for dock in self.docks.docks:
            self.docks.set_shown(dock, dock in kept)
        for name in names:
            self.reveal(name)

    def put_away(self, name: str, *, even_floating: bool = False) -> None:
        """Hide a panel that the floor has no use for now."""
        if (dock := self.docks.dock(name)) and (even_floating or not dock.isFloating()):
            self.docks.set_shown(name, False)

    def go_to(self, name: str) -> None:
        """Reveal it and give it the focus."""
        self.reveal(name)
        panel = self.panel(name)
        panel.activateWindow()
        panel.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def focus_home(self) -> None:
        if self.role in POSTS:
            self.selection.focus()
        else:
            self.panel(ROLES[self.role].home).setFocus()

    def focused_panel(self) -> str:
        return self.docks.focused()

    def frame(self) -> None:
        """Poll the link and bring every panel up to date at once."""
        self.frames.tick()

    def _begin_in(self, name: str) -> None:
        self.go_to(name)
        if isinstance(panel := self.panel(name), LivePanel):
            panel.begin()

    def _next_tab(self) -> None:
        self.tabs.turn_on()
        self.go_to(self.tabs.current)

    def _next_panel(self, way: int) -> None:
        name = self.docks.following(way)
        if isinstance(self._panels.get(name), OrderWindow):
            self.selection.enter(name)
        elif dock := self.docks.dock(name):
            self.go_to(name)
            if self.focused_panel() != name:  # nothing in it takes the focus
                dock.widget().setFocus()

    def _framed(self, events: list[Event]) -> None:
        self.framed.emit(events)
        was, self._ended = self._ended, self.post.status.ended
        if self._ended and not was:
            self.ended.emit()

    def _report_refusals(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Refusal):
                self.post.say(f"Refused: {event.why}", "bad")

    def _picked(self) -> None:
        if self.post.order:  # the ticket is painted first, and what explains it a few milliseconds later
            self.frames.show_next(self.panel_as("why", LivePanel))

    def _explained(self) -> None:
        self._show_now("why", "banner")

    def _tab_turned(self) -> None:
        self._show_now(self.tabs.current)

    def _symbol_changed(self) -> None:
        if self.role not in POSTS:
            self.frame()
        elif self.post.order:  # picking an order changed it, so the user waits for the ticket and the rest can follow
            self._show_now("quote")
            self.frames.show_next(*(self.panel_as(name, LivePanel) for name in ("book", "markets", "stocks")))
        else:
            self._show_now("quote", "stocks", "markets", "book")

    def _show_now(self, *names: str) -> None:
        """Refresh these before the next paint, whatever their pace."""
        for name in names:
            if isinstance(panel := self._panels[name], Live):
                panel.catch_up()
        self.frames.hurry()

    def _focus_changed(self, _before: QWidget | None, focus: QWidget | None) -> None:
        self.docks.highlight(focus)

    def _restyle(self) -> None:
        self.frames.forget()
        self.frames.hurry()
        self.docks.fit()
        QTimer.singleShot(0, self, self.docks.fit)  # again, once the panels know their new minimum sizes

    def showEvent(self, event: QShowEvent) -> None:
        """The layout is restored at the first showing, by when features have added their panels."""
        if not self._opened:
            self._opened = True
            self.docks.restore()
            if self.role not in POSTS:
                self.frame()
            if self.window().focusWidget() is None:
                self.focus_home()
            self.frames.start()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.frames.note_action()
        event.setAccepted(self.keymap.press(event))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._closed:
            return
        self._closed = True
        self.closed.emit()
        self.frames.stop()
        for timer in self.findChildren(QTimer):
            timer.stop()
        if self.role == "specialist":
            settings().setValue(_GEOMETRY, self.saveGeometry())
        self.docks.save()
        self.docks.hide_floating()
        self.post.link.close()
