"""The command line, with completion and history. It also echoes what was clicked, and shows what came of it."""

import re
from collections import deque
from collections.abc import Callable
from os.path import commonprefix

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit

from terminal.engine.commands import Command
from terminal.errors import BadInput
from terminal.scenario.completion import complete, forms_for, usage
from terminal.scenario.key_lines import filled
from terminal.scenario.typed_prices import read_typed_line
from terminal.view.crowd import standing_in
from widgets.help.entry import show_help
from widgets.help.pages import pages, search
from widgets.kit.bindings import KeyWatcher, key_of
from widgets.kit.controls import Label, describe, is_enter
from widgets.kit.keymap import Keymap
from widgets.kit.palettes import Tone
from widgets.post.post import Post

_HISTORY = 200
_LONGEST = 500
_HELP_USAGE = "help [COMMAND, or words to look up]"
_ECHO_HINT = "whatever you click is also spelled out here, so you learn to type it"


class CommandInput(QLineEdit):
    entered = Signal()
    tabbed = Signal()
    recalled = Signal(int)

    def event(self, event: QEvent) -> bool:
        """Qt takes Tab before `keyPressEvent`. On an empty line it still moves the focus."""
        pressed = event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent) and event.key()
        if pressed == Qt.Key.Key_Tab and self.text():
            self.tabbed.emit()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self.recalled.emit(1 if event.key() == Qt.Key.Key_Up else -1)
        elif is_enter(event):
            self.entered.emit()
        else:
            super().keyPressEvent(event)


class CommandLine(QFrame):
    left = Signal()

    def __init__(self, post: Post, *, compact: bool = False) -> None:
        super().__init__()
        self.post = post
        self.history: deque[str] = deque(maxlen=_HISTORY)
        self._hint = "" if compact else _ECHO_HINT
        self._back, self._unsent = 0, ""
        self._cycle: deque[str] = deque()  # whole lines that Tab goes round
        self.setProperty("well", True)
        self.setProperty("help_topic", "command-line")
        self.entry = CommandInput(maxLength=_LONGEST)
        self.entry.setProperty("bare", True)
        self.entry.setProperty("mono", True)
        describe(self.entry, "Command line", "Type in the floor language. Tab completes a word and ↑ recalls a line.")
        self.remark = Label(self._hint, "small", "muted", elide=True)
        self.remark.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        row = QHBoxLayout(self)
        row.setContentsMargins(11, 2, 11, 2)
        row.setSpacing(2)
        row.addWidget(Label("›", "figure", "accent"))
        row.addWidget(self.entry, 3)
        row.addWidget(self.remark, 3 if compact else 7)
        self.setFocusProxy(self.entry)
        self.entry.entered.connect(self._entered)
        self.entry.tabbed.connect(self._complete)
        self.entry.recalled.connect(self._recall)
        self.entry.textEdited.connect(self._typed)
        post.echoed.connect(self._echo)
        post.said.connect(self._say)

    def _say(self, text: str, tone: Tone) -> None:
        self.remark.set(text, tone)

    def _echo(self, line: str) -> None:
        self.entry.setPlaceholderText(line)
        self._say(self._hint, "muted")
        if not self.history or self.history[-1] != line:
            self.history.append(line)
            self._back += bool(self._back)

    def bind(self, keymap: Keymap) -> None:
        keymap.bind_lines(self._send_key_line)
        KeyWatcher(self, self._invite)

    def _invite(self) -> None:
        if not self.history:
            self.entry.setPlaceholderText(f"Press {key_of('command-line')} to type a command")

    def _send_key_line(self, line: str) -> None:
        post, stock = self.post, self.post.stock
        order = post.order_in_hand()
        held, elsewhere = post.view.orders.get(order), post.elsewhere(order)
        shares = held.open if held else elsewhere.shares if elsewhere else 0
        prices = {"bid": stock.nbbo.bid, "offer": stock.nbbo.offer}
        values = {name: stock.show(price).replace(" ", "-") for name, price in prices.items() if price}
        try:
            self.send(filled(line, values | {"order": order, "shares": str(shares or ""), "stock": post.symbol}))
        except BadInput as error:
            post.say(f"Not sent: {error.cause}", "warn")

    def _entered(self) -> None:
        line = self.entry.text().strip()
        verb, _, rest = line.partition(" ")
        if verb.lower() in ("help", "?"):
            self._clear()
            self._help(rest.strip())
        elif line:
            self.send(line, self._clear)

    def send(self, line: str, then: Callable[[], object] | None = None) -> bool:
        """Every line, typed or on a key, goes through here. False, with the reason shown, if it was not sent."""
        post = self.post
        if not post.can_speak:
            post.say(f"Not sent: {post.why_silent()}", "warn")
            return False
        try:
            command = read_typed_line(line, post.setup, post.view.seat, post.symbol, self._price_of_stock)
        except BadInput as error:
            post.say(error.cause, "bad")
            return False
        return post.send(command, then)

    def _price_of_stock(self, command: Command) -> int:
        post, wanted = self.post, getattr(command, "id", "").lower()
        known = (
            *post.view.orders.values(),
            *(each for s in post.view.board.stocks.values() for each in standing_in(s)),
        )
        of_order = next((each.symbol for each in known if each.id.lower() == wanted), "")
        symbol = getattr(command, "symbol", "") or of_order or post.symbol_of(getattr(command, "id", "")) or post.symbol
        return post.view.stock(symbol).mark

    def _help(self, words: str) -> None:
        """A command's form shows in place. Anything else opens the help."""
        forms, topic = forms_for(self.post.setup, self.post.view.seat), words.lower().replace(" ", "-")
        if named := [form for form in forms if form.verb == topic]:
            self._say("  ·  ".join(f"{form.usage}: {form.declared.title}" for form in named), "accent")
        elif not words:
            self._say("help with: " + "  ".join(sorted({form.verb for form in forms})), "accent")
            show_help("language", self)
        elif topic in pages():
            show_help(topic, self)
        elif search(words):
            show_help("", self).search.setText(words)
        else:
            self._say(f"No command or page of the help matches “{words}”.", "warn")

    def _clear(self) -> None:
        self.entry.clear()
        self._back = 0
        self._cycle.clear()

    def _typed(self, line: str) -> None:
        self._back = 0
        self._cycle.clear()
        post = self.post
        form = usage(line, post.setup, post.view.seat) if line.strip() and post.can_speak else ""
        self._say(_HELP_USAGE if line.lower().split()[:1] == ["help"] else form, "muted")

    def _complete(self) -> None:
        """One candidate is taken. Several are listed, their shared start is taken, and Tab then goes round them."""
        if self._cycle:
            self.entry.setText(self._cycle[0])
            self._cycle.rotate(-1)
            return
        post, view, line = self.post, self.post.view, self.entry.text()
        orders = tuple(dict.fromkeys((*view.working, *view.owed, *view.shadows, *view.locked_in, *view.orders)))
        asked = re.sub(r"(?i)^help +(?=\S*$)", "", line)  # after help comes a command's first word
        words = complete(asked, post.setup, view.seat, post.symbol, orders) if post.can_speak else []
        words += ["help"] * "help".startswith(line.lower())
        start = line[: line.rfind(" ") + 1]
        if len(words) == 1:
            self.entry.setText(f"{start}{words[0]} ")
            self._typed(self.entry.text())
        elif words:
            self.entry.setText(max(line, start + commonprefix(words), key=len))  # noqa: RUF071 - words, not paths
            self._cycle.extend(start + word for word in words)
            self._say("   ".join(words), "accent")

    def _recall(self, way: int) -> None:
        if not self._back:
            self._unsent = self.entry.text()
        self._back = min(max(self._back + way, 0), len(self.history))
        self._cycle.clear()
        self.entry.setText(self.history[-self._back] if self._back else self._unsent)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._clear()
            self._say(self._hint, "muted")
            self.left.emit()
        else:
            event.ignore()
