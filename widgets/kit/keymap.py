"""Binds actions from the table to what they do in one window."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from widgets.kit.actions import ACTIONS, SECTIONS
from widgets.kit.bindings import LINE, KeyWatcher, bindings, key_of, tip_of
from widgets.kit.controls import button, describe
from widgets.kit.keybar import KeyBar
from widgets.kit.keyboard import key_guard, pressed_key, sequences
from widgets.kit.palettes import PALETTES
from widgets.kit.theme import USUAL_TEXT_SIZE, theme

Run = Callable[[], object]
_PLAIN_KEYS = {"Enter", "Esc", "Space", "Up", "Down", "Del", "Backspace"}
_MENU_ORDER = {
    action.name: (section, row) for section, rows in enumerate(SECTIONS.values()) for row, action in enumerate(rows)
}


class _Binding(NamedTuple):
    name: str
    action: QAction
    digit: int | None  # which of a numbered action's keys it has


def show_key(control: QPushButton, name: str, text: str = "", tip: str = "") -> QPushButton:
    """Keep an action's present keys in a button's tooltip, and after its `text` if that is given."""

    def update() -> None:
        describe(control, control.accessibleName(), tip_of(name, tip))
        if text:
            control.setText(f"{text}  {key_of(name)}" if bindings().keys[name] else text)

    KeyWatcher(control, update)
    return control


class Keymap(QObject):
    """Owns one window's shortcuts and its menu, and fills its key bar if it has one.

    With `plain_keys`, a key that types or moves (a letter, Enter, Up) is not a shortcut: the window passes it to
    `press` once the focused control has declined it. `embedded` keeps the shortcuts to a widget inside a window.
    """

    def __init__(
        self, window: QWidget, bar: KeyBar | None = None, *, plain_keys: bool = False, embedded: bool = False
    ) -> None:
        super().__init__(window)
        self._window, self._bar, self._has_plain_keys = window, bar, plain_keys
        contexts = Qt.ShortcutContext
        self._context = contexts.WidgetWithChildrenShortcut if embedded else contexts.WindowShortcut
        self._plain: dict[str, QAction] = {}
        self._menu_items: dict[tuple[int, int], QAction] = {}
        self._bound: list[_Binding] = []
        self._run_line: Callable[[str], object] | None = None
        key_guard()
        bindings().reload()
        bindings().changed.connect(self._rebind)

    @cached_property
    def menu(self) -> QMenu:
        return QMenu(self._window)

    def bind(self, name: str, run: Run, *, on_bar: bool = True, on_click: Run | None = None, menu: str = "") -> QAction:
        """Make an action work in this window.

        `on_click` is for a key cap that does other than its key, and `menu` lists it under this text.
        """
        action, bound = ACTIONS[name], self._add(name, run)
        if menu or action.menu:
            bound.setText(menu or action.menu)
            self._add_to_menu(name, bound)
        if action.cap and on_bar and self._bar:
            self._bar.add(action, on_click or run)
        return bound

    def bind_all(self, runs: dict[str, Run]) -> None:
        for name, run in runs.items():
            self.bind(name, run)

    def bind_each_key(self, name: str, run: Callable[[int], object]) -> None:
        """For a run of keys such as Ctrl+1 to Ctrl+9. `run` is given the index of the one pressed."""
        for index in range(len(ACTIONS[name].keys.split())):
            self._add(name, partial(run, index), index)

    def bind_lines(self, run: Callable[[str], object]) -> None:
        """`run` is given the floor-language line that the user has put on a key."""
        self._run_line = run
        self._rebind()

    def bind_checked(self, name: str, run: Run, is_checked: Callable[[], bool]) -> None:
        bound = self.bind(name, run)
        bound.setCheckable(True)
        self.menu.aboutToShow.connect(lambda: bound.setChecked(is_checked()))

    def bind_themes(self) -> None:
        for palette in PALETTES:
            self.bind_checked(f"{palette}-theme", partial(theme().set_palette, palette), partial(_is_in_use, palette))

    def bind_appearance(self) -> None:
        """The themes and the size of text."""
        self.bind_themes()
        self.bind("larger-text", lambda: theme().set_text_size(theme().text_size + 1))
        self.bind("smaller-text", lambda: theme().set_text_size(theme().text_size - 1))
        self.bind("usual-text", partial(theme().set_text_size, USUAL_TEXT_SIZE))

    def button(self, name: str, run: Run, text: str = "", *, primary: bool = False) -> QPushButton:
        """A button for an action. Its key clicks it, and so does nothing while it is disabled."""
        made = show_key(button(text or ACTIONS[name].menu, run, primary=primary), name)
        self.bind(name, made.click)
        return made

    def take_enter(self, default: QPushButton) -> QAction:
        """While the action is enabled, Enter presses this button wherever the focus is, as in a dialog."""
        action = QAction(default, autoRepeat=False, enabled=False)
        action.setShortcuts(sequences("Enter"))
        action.triggered.connect(default.click)
        self._window.addAction(action)
        return action

    def menu_button(self, *, on_bar: bool = True) -> QPushButton:
        made = show_key(button("Menu"), "menu")
        made.setMenu(self.menu)
        self.bind("menu", made.showMenu, on_bar=on_bar)
        return made

    def submenu(self, name: str) -> QMenu:
        made = QMenu(ACTIONS[name].menu, self.menu)
        self._add_to_menu(name, made.menuAction())
        self._add(name, lambda: made.popup(self._window.mapToGlobal(self._window.rect().center())))
        return made

    def press(self, event: QKeyEvent) -> bool:
        """Act on a plain key. False if it means nothing here."""
        bound = self._plain.get(pressed_key(event))
        if bound and (bound.autoRepeat() or not event.isAutoRepeat()):
            bound.trigger()
        return bound is not None

    def _add(self, name: str, run: Run, digit: int | None = None) -> QAction:
        action = QAction(self._window, autoRepeat=name in ACTIONS and ACTIONS[name].repeats)
        action.setObjectName(name)
        action.setShortcutContext(self._context)
        action.triggered.connect(lambda: run())
        self._window.addAction(action)
        self._bound.append(_Binding(name, action, digit))
        self._give_keys(self._bound[-1])
        return action

    def _give_keys(self, binding: _Binding) -> None:
        keys = bindings().keys.get(binding.name, [])
        if binding.digit is not None:
            keys = keys[binding.digit : binding.digit + 1]
        plain = [key for key in keys if self._has_plain_keys and (len(key) == 1 or key in _PLAIN_KEYS)]
        self._plain |= dict.fromkeys(plain, binding.action)
        binding.action.setShortcuts([each for key in keys if key not in plain for each in sequences(key)])

    def _rebind(self) -> None:
        self._plain.clear()
        for binding in self._bound:
            self._give_keys(binding)
        if self._run_line:
            for name in set(bindings().lines) - {binding.name for binding in self._bound}:
                self._add(name, partial(self._run_line, name.removeprefix(LINE)))

    def _add_to_menu(self, name: str, item: QAction) -> None:
        """In the table's order. Each section starts with a separator, and Qt hides the first."""
        section, row = _MENU_ORDER[name]
        if (section, -1) not in self._menu_items:
            separator = QAction(self.menu)
            separator.setSeparator(True)
            self._insert((section, -1), separator)
        self._insert((section, row), item)

    def _insert(self, order: tuple[int, int], item: QAction) -> None:
        if following := min((other for other in self._menu_items if other > order), default=None):
            self.menu.insertAction(self._menu_items[following], item)
        else:
            self.menu.addAction(item)
        self._menu_items[order] = item


def _is_in_use(palette: str) -> bool:
    return theme().palette.name == palette
