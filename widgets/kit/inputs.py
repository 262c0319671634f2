"""Fields for prices and shares. They read what people write, sixteenths included, and step with + and -."""

import re

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from terminal.engine.prices import CENT, MAX_PRICE, MAX_SHARES, show_price
from terminal.scenario.typed_prices import complete_price, read_typed_price
from widgets.kit.bindings import bindings
from widgets.kit.controls import describe, restyle
from widgets.kit.keyboard import pressed_key
from widgets.kit.theme import theme, unshaped

_SHARES = re.compile(r"\d{1,3}(,\d{3})+|[1-9]\d{0,2}(\.\d{3})+|\d+", re.ASCII)
_NO_START = ("Space", "/", "[", "]")
_STEPS: dict[int, int] = {
    Qt.Key.Key_Up: 1, Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Down: -1, Qt.Key.Key_Minus: -1,
}  # fmt: skip


class NumberInput(QLineEdit):
    """`edited` is the user's doing, by typing or stepping; `set_value` does not emit it."""

    edited = Signal()
    passes_on: tuple[str, ...] = ("hint",)  # actions whose letters it leaves to the window

    def __init__(self, name: str, tip: str, step: int, most: int) -> None:
        super().__init__()
        self.step, self._most = step, most
        self._text_read = ""
        self._reading: tuple[int | None, str] = 0, ""
        self.setProperty("mono", True)
        self.setProperty("number", True)  # for the key guard
        self.setFont(unshaped(QFont()))
        self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setMaxLength(24)
        describe(self, name, tip)
        self.textEdited.connect(self.edited)
        self.textChanged.connect(self._mark)

    def value(self) -> int | None:
        """0 while it is empty, and None while it cannot be read."""
        return self._parsed()[0]

    def problem(self) -> str:
        """Why it cannot be read, if so."""
        return self._parsed()[1]

    def _parsed(self) -> tuple[int | None, str]:
        """Read once for each text, since a ticket asks a dozen times at each key."""
        if (text := self.text()) != self._text_read:
            self._text_read = text
            try:
                self._reading = self._read(text.strip()) if text.strip() else 0, ""
            except ValueError as error:
                self._reading = None, str(error)
        return self._reading

    def set_value(self, value: int) -> None:
        text = self._show(value) if value else ""
        self._text_read, self._reading = text, (value, "")
        if text != self.text():
            self.setText(text)

    def follow(self, value: int) -> None:
        """Show a value that may keep changing. Text that was selected, ready to be typed over, stays so."""
        whole = self.hasSelectedText()
        self.set_value(value)
        if whole:
            self.selectAll()

    def step_by(self, steps: int) -> None:
        """Move to the next whole step, up or down."""
        value = self.value()
        if value is None:
            return
        whole = value // self.step if steps > 0 else -(-value // self.step)
        self.set_value(min(max(whole + steps, 1) * self.step, self._most))
        if self.hasFocus():
            self.selectAll()
        self.edited.emit()

    def sizeHint(self) -> QSize:
        return QSize(theme().px(80), super().sizeHint().height())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS and not self.isReadOnly() and not self._is_typing(event):
            self.step_by(_STEPS[event.key()])
        elif (
            pressed_key(event) in _NO_START
            and event.text() != "."
            and (not self.isModified() or self.hasSelectedText())
        ):
            event.ignore()  # no number starts so, and the window has a use for it
        elif event.text().isalpha() and any(pressed_key(event) in bindings().keys[name] for name in self.passes_on):
            event.ignore()
        else:
            super().keyPressEvent(event)

    def _mark(self) -> None:
        if (invalid := bool(self.problem())) or self.property("invalid"):
            restyle(self, "invalid", invalid)

    def _is_typing(self, event: QKeyEvent) -> bool:
        return False

    def _read(self, text: str) -> int:
        raise NotImplementedError

    def _show(self, value: int) -> str:
        raise NotImplementedError


class PriceInput(NumberInput):
    near = 0  # the stock's price, if its owner knows it
    completes = False  # whether the dollars may be left out

    def __init__(self, name: str = "Price", tick: int = CENT, tip: str = "") -> None:
        super().__init__(name, tip or f"{name}. + and − move it a tick.", tick, MAX_PRICE)

    def set_tick(self, tick: int, near: int = 0) -> None:
        value, self.step, self.near = self.value(), tick, near
        if value:
            self.set_value(value)

    def reading(self) -> str:
        """A sentence that gives the price, if what is typed had to be interpreted."""
        text, price = self.text().strip(), self.value()
        if price and ("," in text or price != read_typed_price(text, self.near)):
            return f"{text} is {self._show(price)}."
        return ""

    def step_by(self, steps: int) -> None:
        """An empty field starts from the market."""
        if self.near and not self.text():
            self.set_value(self.near)
        super().step_by(steps)

    def _is_typing(self, event: QKeyEvent) -> bool:
        """The hyphen of `20-1/16` follows whole dollars that were just typed."""
        return event.key() == Qt.Key.Key_Minus and self.isModified() and self.text().isdigit()

    def _read(self, text: str) -> int:
        if self.completes:
            return complete_price(text, self.near, self.step)
        return read_typed_price(text, self.near)

    def _show(self, value: int) -> str:
        return show_price(value, self.step)


class SharesInput(NumberInput):
    def __init__(self, name: str = "Shares", lot: int = 100, tip: str = "") -> None:
        super().__init__(name, tip or f"{name}. + and − move it a round lot.", lot, MAX_SHARES)

    def sizeHint(self) -> QSize:
        return QSize(theme().px(72), super().sizeHint().height())

    def _read(self, text: str) -> int:
        if not _SHARES.fullmatch(text):
            raise ValueError(f"'{text}' is not a number of shares; write it like 500 or 1,200")
        if (shares := int(text.replace(",", "").replace(".", ""))) > MAX_SHARES:
            raise ValueError(f"{text} is above the limit of {MAX_SHARES:,} shares")
        return shares

    def _show(self, value: int) -> str:
        return f"{value:,}"


def unreadable(*fields: NumberInput) -> str:
    """Why these fields cannot be sent, if so."""
    for field in fields:
        if not field.value():
            return f"{field.problem()}." if field.problem() else f"Give the {field.accessibleName().lower()}."
    return ""
