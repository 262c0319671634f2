"""The seat's own quote and peg, above its elections."""

from collections.abc import Hashable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from terminal.engine.commands import Peg, Quote
from terminal.engine.prices import QUOTE_WORD, SIDES
from terminal.explain.words import amount
from terminal.view.dangers import Danger, danger_of
from widgets.kit.controls import Label, button
from widgets.kit.forms import scrolling
from widgets.kit.inputs import NumberInput, PriceInput, SharesInput
from widgets.kit.keymap import Keymap, show_key
from widgets.kit.theme import theme
from widgets.post.elections import ElectionsForm
from widgets.post.live import LivePanel
from widgets.post.phrases import price_digits
from widgets.post.post import Post

USUAL_LOTS = 5


class QuotePanel(LivePanel):
    """The fields follow the standing quote until the user changes one; then they are the user's until sent."""

    def __init__(self, post: Post) -> None:
        super().__init__(post, "MY QUOTE", "", "The prices at which you stand ready to buy and to sell", "quote")
        self.prices = {side: PriceInput(f"{QUOTE_WORD[side].capitalize()} price") for side in SIDES}
        self.sizes = {side: SharesInput(f"{QUOTE_WORD[side].capitalize()} size") for side in SIDES}
        self.offset = PriceInput("Peg offset", tip="How far behind the away markets' best prices the peg keeps you")
        self.lean = SharesInput("Peg lean", tip="The peg moves a tick against your position for each so many shares")
        self.join = show_key(button("Join", self.join_nbbo), "join-nbbo")
        self.peg = button("Peg", self.toggle_peg, tip="Follow the away markets at the offset, with your bid's size")
        self.sender_button = button("Send", self.send, tip="Publish this quote (Enter)", primary=True)
        self.elections = ElectionsForm(post) if post.traits.elections else None
        self._symbol, self._edited, self._offset_edited = "", False, False
        self._unsent: dict[str, list[str]] = {}  # what was typed for a stock that has left the screen
        self.form = QWidget()
        self._lay_out()
        for field in self._fields():
            field.edited.connect(self._note_edit)
            field.returnPressed.connect(self.send)
        for field in (self.offset, self.lean):
            field.edited.connect(self._note_offset_edit)
            field.returnPressed.connect(self._send_peg)
        self.lean.setPlaceholderText("lean")
        self.offset.setPlaceholderText("± 0")
        self.setFocusProxy(self.prices["buy"])

    def bind(self, keymap: Keymap) -> None:
        keymap.bind("join-nbbo", self.join_nbbo)

    def _lay_out(self) -> None:
        fields, buttons, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self.form)
        fields.setSpacing(2)
        for side in SIDES:
            self.prices[side].setProperty("tone", side)
            self.prices[side].setPlaceholderText(QUOTE_WORD[side])
            self.sizes[side].setPlaceholderText("size")
            fields.addSpacing(8 if side == "sell" else 0)
            fields.addWidget(self.prices[side], int(price_digits(self.post.setup)) + 3)
            fields.addWidget(Label("×", "small", "muted"))
            fields.addWidget(self.sizes[side], 8)
        for control, share in (
            (self.join, 0),
            (self.peg, 0),
            (self.offset, 1),
            (self.lean, 1),
            (self.sender_button, 0),
        ):
            buttons.addWidget(control, share)
        buttons.setSpacing(4)
        column.setContentsMargins(7, 7, 7, 2)
        column.setSpacing(5)
        column.addLayout(fields)
        column.addLayout(buttons)
        if self.elections:
            column.addWidget(self.elections, 1)
        else:
            column.addStretch()
        self.body.addWidget(scrolling(self.form))

    def sizeHint(self) -> QSize:
        return self.form.sizeHint().grownBy(self.body.contentsMargins())

    def minimumSizeHint(self) -> QSize:
        """It may scroll down, but never across."""
        return QSize(self.form.minimumSizeHint().width() + 14, theme().px(60))

    def _fields(self) -> list[NumberInput]:
        return [*self.prices.values(), *self.sizes.values()]

    def _note_edit(self) -> None:
        self._edited = True

    def _note_offset_edit(self) -> None:
        self._offset_edited = True

    def _change_stock(self) -> None:
        stock = self.post.stock
        if self._edited:
            self._unsent[self._symbol] = [field.text() for field in self._fields()]
        typed = self._unsent.pop(stock.symbol, None)
        self._symbol, self._edited, self._offset_edited = stock.symbol, typed is not None, False
        for side in SIDES:
            self.prices[side].set_tick(stock.tick, stock.mark)
            self.sizes[side].step = stock.lot
        self.offset.set_tick(stock.tick)
        self.lean.step = stock.lot
        if stock.symbol not in self.post.view.pegs:
            self.offset.set_value(stock.tick)
            self.lean.set_value(0)
        for field, text in zip(self._fields(), typed or (), strict=False):
            field.setText(text)

    def _danger(self) -> Danger | None:
        return danger_of(self.post.view, self._quote(*self._typed_prices())) if self._edited else None

    def stamp(self) -> Hashable:
        post, view = self.post, self.post.view
        chosen = view.pegs.get(post.symbol), view.elections.get(post.symbol)
        typed = self._edited and tuple(field.text() for field in self._fields())
        return post.symbol, post.stock.quotes.get(view.seat), chosen, post.can_trade, typed, len(view.messages)

    def refresh(self) -> None:
        post, stock = self.post, self.post.stock
        peg, quote = post.view.pegs.get(post.symbol), stock.quotes.get(post.view.seat)
        if self._symbol != post.symbol:
            self._change_stock()
        if peg and not self._offset_edited:
            self.offset.follow(peg.offset)
            self.lean.follow(peg.lean)
        if not self._edited:
            for side in SIDES:
                price, size = quote.side(side) if quote else (0, 0)
                self.prices[side].follow(price)
                self.sizes[side].follow(size)
        self.set_title(f"MY QUOTE{' AND ELECTIONS' if self.elections else ''}  {post.symbol}")
        if self._danger():
            self.set_hint("DANGER", "bad")
        elif self._edited:
            self.set_hint("not sent", "warn")
        elif peg:
            word = "leaning" if peg.lean else "pegged"
            self.set_hint(f"{word} {amount(peg.offset, stock.tick)}" if peg.offset else word, "good")
        else:
            self.set_hint("" if quote and (quote.bid or quote.offer) else "no quote", "warn")
        self.peg.setText("Unpeg" if peg else "Peg")
        self.form.setEnabled(post.can_trade)
        if self.elections:
            self.elections.refresh()

    def _readable(self, fields: list[NumberInput]) -> bool:
        if problem := next(filter(None, (field.problem() for field in fields)), ""):
            self.post.say(f"Not sent: {problem}.", "bad")
        return not problem

    def _size(self, field: SharesInput) -> int:
        return field.value() or USUAL_LOTS * self.post.stock.lot

    def _quote(self, bid: int, offer: int) -> Quote:
        bid_size, offer_size = (self._size(self.sizes[side]) for side in SIDES)
        return Quote(self.post.symbol, bid, bid_size if bid else 0, offer, offer_size if offer else 0)

    def _typed_prices(self) -> list[int]:
        """A side with no price, or with a size of 0, is withdrawn."""
        return [0 if self.sizes[side].text() == "0" else self.prices[side].value() or 0 for side in SIDES]

    def send(self) -> None:
        if self._readable(self._fields()):
            self.post.send(self._quote(*self._typed_prices()), self.revert)

    def join_nbbo(self) -> None:
        nbbo = self.post.stock.nbbo
        if not self.post.can_trade:
            self.post.say(f"Not sent: {self.post.why_silent()}", "warn")
        elif not nbbo.bid and not nbbo.offer:
            self.post.say(f"There is no NBBO in {self.post.symbol} to join yet.", "warn")
        elif self._readable([*self.sizes.values()]):
            self.post.send(self._quote(nbbo.bid, nbbo.offer), self.revert)

    def toggle_peg(self) -> None:
        if self.post.symbol in self.post.view.pegs:
            self.post.send(Peg(self.post.symbol, 0, 0))
        else:
            self._send_peg()

    def _send_peg(self) -> None:
        size = self.sizes["buy"]
        if self._readable([self.offset, self.lean, size]):
            peg = Peg(self.post.symbol, self.offset.value() or 0, self._size(size), self.lean.value() or 0)
            self.post.send(peg, self.revert)

    def revert(self) -> None:
        self._edited = self._offset_edited = False
        self.forget()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.revert()
        event.ignore()
