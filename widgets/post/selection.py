"""The order in hand: the windows that it is picked from, and the card that holds its ticket or a form."""

from collections.abc import Callable
from functools import partial
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QFrame, QSizePolicy, QStackedLayout

from widgets.kit.controls import button
from widgets.kit.keymap import Keymap, show_key
from widgets.post.flatten import FlattenCard
from widgets.post.live import Live
from widgets.post.order_windows import OrderWindow
from widgets.post.own_trade import LayoffForm, OrderForm, OwnTradeForm
from widgets.post.post import Post
from widgets.post.ticket import Ticket

# With the focus in one of these, Enter is the ticket's. Anywhere else it belongs to what has the focus.
_ENTER_EXECUTES_IN = ("auto-ex", "manual-ex", "oew", "markets", "chart", "book", "why")


@runtime_checkable
class GivesHints(Protocol):
    def hint(self) -> None: ...


class OrderSelection(Live, QObject):
    """The card shows one thing at a time, and Enter acts only on what it shows."""

    def __init__(self, post: Post, windows: dict[str, OrderWindow], focused_panel: Callable[[], str]) -> None:
        super().__init__(post)
        self.post, self.windows, self._focused_panel = post, windows, focused_panel
        self._current = self.windows["manual-ex"]
        self.ticket, self.layoff, self.own_order = Ticket(post), LayoffForm(post), OrderForm(post)
        self.flatten = FlattenCard(post)
        self._form: OwnTradeForm | FlattenCard | None = None
        self._pages = self._make_card()
        self._sender = show_key(button("Send an order", self.send_order, quiet=True), "own-order")
        self._sender.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.windows.get("oew", self._current).bar.row.addWidget(self._sender)
        for window in self.windows.values():
            window.table.opened.connect(self.confirm)
            window.table.ran_off.connect(self.move)
        for form in (self.layoff, self.own_order, self.flatten):
            form.finished.connect(self.put_down)
        self.ticket.released.connect(self.focus)
        self.ticket.lay_off_wanted.connect(self.lay_off)
        post.take_price = self._take_price
        post.flatten_wanted.connect(partial(self._open_form, self.flatten))
        post.picked.connect(self._picked)
        post.symbol_changed.connect(self._close_form)
        post.view_replaced.connect(self.ticket.start_over)

    def _make_card(self) -> QStackedLayout:
        self.card = card = QFrame()
        card.setProperty("well", True)
        card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        pages, forms = QStackedLayout(card), (self.ticket, self.layoff, self.own_order, self.flatten)
        for form in forms:
            pages.addWidget(form)
        self.windows["manual-ex"].hold_card(card, (form.note.overflow for form in forms))
        return pages

    def bind(self, keymap: Keymap) -> None:
        ticket = self.ticket
        keymap.bind("order-down", partial(self.move, 1), on_click=self._next_order)
        keymap.bind("price-up", partial(ticket.nudge, 1))
        keymap.bind("confirm", self._confirm_by_key, on_click=self.confirm)
        keymap.bind_each_key("type-price", lambda digit: ticket.type_in(ticket.price, str(digit)))
        keymap.bind_all({name: partial(self.enter, name) for name in self.windows})
        keymap.bind_all({
            "order-up": partial(self.move, -1), "price-down": partial(ticket.nudge, -1), "put-down": self.put_down,
            "type-shares": partial(ticket.type_in, ticket.shares), "next-party": ticket.next_party, "keep": ticket.keep,
            "to-manual": ticket.to_manual, "stop": ticket.stop, "book": ticket.book, "why": self._explain,
            "lay-off": self.lay_off, "own-order": self.send_order, "hint": self._hint,
            "flatten": self.post.flatten_wanted.emit,
        })  # fmt: skip

    def _confirm_by_key(self) -> None:
        if self._focused_panel() in _ENTER_EXECUTES_IN:
            self.confirm()

    def _hint(self) -> None:
        """From the panel that has the focus, if it gives hints, and otherwise from the card."""
        widget = QApplication.focusWidget()
        while widget and not isinstance(widget, GivesHints):
            widget = widget.parentWidget()
        (widget if isinstance(widget, GivesHints) else self._form or self.ticket).hint()

    def _take_price(self, price: int) -> bool:
        if self._form is None and not self.post.order:
            return False
        page = self._form or self.ticket
        if isinstance(page, FlattenCard) or not page.price.isEnabled():
            self.post.say("There is no price to set here. Esc puts it down, and then a click moves your quote.", "warn")
        else:
            page.price.set_value(price)
            page.price.edited.emit()
        if self._form:
            self._form.setFocus()  # so that Enter sends it
        return True

    def _explain(self) -> None:
        if self.post.order and self._focused_panel() not in ("tabs", "history"):
            self.post.explain(self.post.order)
        self.post.focus_wanted.emit("why")

    def _next_order(self) -> None:
        if orders := [str(key) for window in self.windows.values() for key in window.table.keys()]:  # noqa: SIM118
            index = orders.index(self.post.order) + 1 if self.post.order in orders else 0
            self.post.pick(orders[index % len(orders)])
            self.focus()

    def catch_up(self) -> bool:
        changed = [each.catch_up() for each in (*self.windows.values(), self._form or self.ticket)]
        self._sender.setEnabled(self.post.can_trade)
        holding = next((window for window in self.windows.values() if window.table.key is not None), self._current)
        if holding is not self._current:
            left, self._current = self._current, holding
            if left.table.hasFocus():
                self.focus()
        return any(changed)

    def forget(self) -> None:
        for window in self.windows.values():
            window.forget()
        self.ticket.forget()

    def _picked(self) -> None:
        if self.post.order:
            self._close_form()
            self.post.reveal_wanted.emit("manual-ex")
        self.ticket.catch_up()
        self.catch_up()

    def focus(self) -> None:
        self._current.table.setFocus()

    def enter(self, name: str, end: int = 0) -> None:
        """Go to a window. If it is empty nothing stays in hand, or Enter would act on an order elsewhere."""
        self.post.reveal_wanted.emit(name)
        self._close_form()
        self._current = window = self.windows[name]
        window.activateWindow()
        window.enter(end)

    def move(self, way: int) -> None:
        """Go on to the next window that has orders, down (1) or up (-1)."""
        windows = list(self.windows.values())[::way]
        beyond = windows[windows.index(self._current) + 1 :] if self.post.order else windows
        if found := next((window for window in beyond if window.table.keys()), None):
            self.enter(found.name, 0 if way > 0 else -1)
        elif self.post.order:
            self.focus()

    def confirm(self) -> None:
        if self.post.order and self.ticket.visibleRegion().isEmpty():
            self.post.reveal_wanted.emit("manual-ex")  # nothing trades unseen
        elif self._form is None:
            self.ticket.confirm()

    def put_down(self) -> None:
        self._close_form()
        self.post.pick("")
        self.focus()

    def lay_off(self) -> None:
        self._open_form(self.layoff)

    def send_order(self) -> None:
        self._open_form(self.own_order)

    def _open_form(self, form: OwnTradeForm | FlattenCard) -> None:
        if not self.post.can_trade:
            self.post.say(f"Trading is off: {self.post.why_silent()}", "warn")
            return
        form.begin()
        self.post.pick("")
        self.post.reveal_wanted.emit("manual-ex")
        self._form = form
        self._pages.setCurrentWidget(form)
        form.activateWindow()
        form.setFocus()
        if isinstance(form, OwnTradeForm):
            form.shares.selectAll()

    def _close_form(self) -> None:
        if self._form is None:
            return
        focus = QApplication.focusWidget()
        if focus is not None and (focus is self._form or self._form.isAncestorOf(focus)):
            self.focus()
        self._form = None
        self._pages.setCurrentWidget(self.ticket)
