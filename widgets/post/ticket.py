"""The execution ticket. It belongs to one order, never to a row, and sends exactly what it shows."""

from collections.abc import Hashable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from terminal.engine import events as ev
from terminal.engine.clock import SECOND
from terminal.engine.commands import Book, Command, Execute, Stop, ToManual
from terminal.engine.prices import is_fractional
from terminal.view.dangers import danger_of
from widgets.kit.bindings import key_of
from widgets.kit.controls import Choice, Label, button, is_enter
from widgets.kit.inputs import NumberInput, PriceInput, SharesInput, unreadable
from widgets.kit.palettes import Tone
from widgets.post.card import Note, card_column, hint_button, key_button
from widgets.post.draft import Edits, OrderAdvice, TicketDraft, draft_of
from widgets.post.live import Live
from widgets.post.phrases import position_after
from widgets.post.post import Post


class Ticket(Live, QWidget):
    released = Signal()  # it is about to disable the field that has the focus
    lay_off_wanted = Signal()

    def __init__(self, post: Post) -> None:
        super().__init__()
        self.post = post
        self.draft: TicketDraft | None = None
        self._edits = Edits()
        self._advised: tuple[Hashable, OrderAdvice] = None, OrderAdvice(post.view, "")
        self._about: tuple[str, object] | None = None  # the order, as it stood when the edits were made
        self._hinted: set[object] = set()  # the same, for each that a hint was asked on
        self._unanswered = self._acted = False
        self.setAccessibleName("Ticket")
        self.setProperty("help_topic", "ticket")
        self.title = Label(kind="strong", elide=True)
        self.after = Label(kind="small", tone="muted", tip="Your position in this stock if it trades")
        self.shares, self.price = SharesInput(), PriceInput()
        self.party = Choice("Other side", "Who takes the other side: you, a booked order, a caller or a quote")
        self.go = key_button("Execute", "Enter", self.confirm, "Do what the ticket says", primary=True)
        self.manual = key_button("To manual", "to-manual", self.to_manual, "End the countdown and handle it by hand")
        self.stop_button = key_button("Stop", "stop", self.stop, "Guarantee the order this price or better")
        self.book_button = key_button("Book", "book", self.book, "Put a limit order that is not marketable on the book")
        self.lay_off_button = key_button("Lay off", "lay-off", self.lay_off_wanted.emit, "Trade on another market")
        self.keep_button = button("", self.keep, tip="Set the price at which the whole order is yours", quiet=True)
        self.keep_button.setAccessibleName("Keep the order")
        self.keep_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.against = Label(kind="small", tip="How the price serves the customer")
        self.hint_button = hint_button(self.hint)
        self.note = Note()
        self.claims = Label(kind="small", tone="shadow", elide=True)
        self.shares.setPlaceholderText("shares")
        self.price.setPlaceholderText("price")
        self.shares.passes_on = self.price.passes_on = ("type-shares", "next-party", "keep", "hint")
        self._lay_out()
        self.shares.edited.connect(self._edit_shares)
        self.price.edited.connect(self._edit_price)
        self.party.activated.connect(self._edit_party)
        self.setFocusProxy(self.price)

    def _lay_out(self) -> None:
        top, fields, notes, column = QHBoxLayout(), QHBoxLayout(), QHBoxLayout(), card_column(self)
        top.addWidget(self.title, 1)
        top.addWidget(self.after)
        fields.setSpacing(4)
        for control, share in ((self.shares, 0), (self.price, 0), (self.party, 1)):
            fields.addWidget(control, share)
        for action in (self.go, self.manual, self.book_button, self.stop_button, self.lay_off_button):
            fields.addWidget(action)
        notes.setSpacing(0)
        notes.addWidget(self.against)
        notes.addWidget(self.note, 1)
        rows = [top, fields, notes]
        if self.post.traits.lock_in:  # here there are always claims to show, so they have a line of their own
            rows.append(QHBoxLayout())
            rows[-1].addWidget(self.claims, 1)
        rows[-1].addWidget(self.keep_button)
        rows[-1].addWidget(self.hint_button)
        rows[-1].addStrut(self.keep_button.sizeHint().height())  # or the card would change its height
        for row in rows:
            column.addLayout(row)

    def stamp(self) -> Hashable:
        post, view = self.post, self.post.view
        market = (view.version, post.stock.version, view.now // SECOND) if post.order else bool(view.working)
        return post.order, market, post.can_trade, post.policy, post.warn

    @property
    def _helped(self) -> bool:
        return self.post.is_guided or self._about in self._hinted

    def refresh(self) -> None:
        post = self.post
        order = post.view.working.get(post.order)
        about = post.order, order.open if order else type(post.elsewhere(post.order))
        if about != self._about:
            # When someone else changes the order's size, the price that the user typed stands.
            kept = self._about and self._about[0] == post.order and order and not self._acted
            self._about, self._unanswered, self._acted = about, False, False
            if kept:
                self._edits.shares = None
            else:
                self._start(self._suggested())
        self.price.near, self.price.completes = post.stock.mark, not post.is_guided
        self.draft = draft_of(post, self._advice(), self._edits, helped=self._helped)
        draft = self.draft or TicketDraft("No order in hand", note=self._idle_note())
        self._show_fields(draft)
        self._show_buttons(draft, order)
        self.title.set(draft.title, "text" if self.draft else "muted")
        trades = draft.command and not isinstance(draft.command, Book | Stop)
        self.after.set(*(position_after(post, draft.moved) if trades else ("", "muted")))
        danger = danger_of(post.view, draft.command) if draft.command else None
        self.against.set(*(("DANGER", "bad") if danger else draft.against))
        self.against.setContentsMargins(0, 0, 12 if self.against.text() else 0, 0)  # showing it would lay out at once
        self.note.set(*((danger.text, "bad") if danger else self._note(draft)))
        self.claims.set(draft.claims)

    def _advice(self) -> OrderAdvice:
        post = self.post
        if (about := (post.view, self.stamp())) != self._advised[0]:
            self._advised = about, OrderAdvice(post.view, post.order)
        return self._advised[1]

    def _start(self, edits: Edits) -> None:
        self._edits = edits
        self.shares.step, self.price.step = self.post.stock.lot, self.post.stock.tick
        self.shares.set_value(edits.shares or 0)
        self.price.set_value(edits.price or 0)

    def _suggested(self) -> Edits:
        post = self.post
        command = post.suggest(post.order) if post.suggest and post.order and post.is_guided else None
        if isinstance(command, Execute):
            return Edits(command.shares or None, command.price, command.party)
        return Edits()

    def hint(self) -> None:
        """Fill the ticket in as a guided one would be, until the order changes. Asking again is not counted."""
        post = self.post
        if not (draft := draft_of(post, self._advice(), Edits(), helped=True)):
            post.say("Pick an order first.", "warn")
            return
        answer = post.spelt(draft.command) if draft.command else draft.note
        if self._about in self._hinted or post.ask_hint(answer):
            self._hinted.add(self._about)
            self._start(Edits())
            self.redraw()
            self.price.selectAll()

    def _idle_note(self) -> str:
        if not self.post.can_trade:
            return f"Pick an order to see why it is there. Trading is off: {self.post.why_silent()}"
        return "Press ↓ or click an order to pick it. Enter does nothing until you do."

    def _show_fields(self, draft: TicketDraft) -> None:
        live = draft.editable and self.post.can_trade
        usable = {self.shares: live, self.price: live, self.party: live and len(draft.parties) > 1}
        if any(control.hasFocus() and not on for control, on in usable.items()):
            self.released.emit()
        for control, on in usable.items():
            control.setEnabled(on)
        if self._edits.shares is None:
            self.shares.follow(draft.shares)
        if self._edits.price is None:
            self.price.follow(draft.price)
        self.party.offer(draft.parties or {"": "other side"}, draft.party)

    def _show_buttons(self, draft: TicketDraft, order: ev.OrderChanged | None) -> None:
        can = self.post.can_trade
        held = order if order and order.holder == self.post.view.seat and order.origin not in ("its", "oew") else None
        self.go.setText(f"{draft.verb}  Enter")
        self.go.setAccessibleName(draft.verb)
        self.go.setEnabled(can and (draft.command is not None or bool(draft.first)))
        self.manual.setVisible(bool(held and held.status == "auto-ex"))
        self.book_button.setVisible(draft.bookable)
        for action in (self.manual, self.book_button, self.stop_button):
            action.setEnabled(can and held is not None)
        self.lay_off_button.setVisible(
            self.manual.isHidden() and self.book_button.isHidden()
        )  # there is room for one of the three
        self.lay_off_button.setEnabled(can)
        self.keep_button.setText(f"{self.post.stock.show(draft.keep)} keeps it  {key_of('keep')}" if draft.keep else "")
        self.keep_button.setVisible(bool(draft.keep))
        self.keep_button.setEnabled(can)
        self.hint_button.setVisible(self.post.gives_hints and self.draft is not None and not self._helped)

    def _note(self, draft: TicketDraft) -> tuple[str, Tone]:
        post = self.post
        typing = not self._helped and draft.editable and not self.price.text()
        if problem := unreadable(self.shares) if typing else self._problem() or draft.refusal:
            return problem, "bad"
        if self._helped and draft.command and post.warn and post.can_trade and (warning := post.warn(draft.command)):
            return warning, "warn"
        if reading := self.price.reading():
            return reading, "text"
        if draft.claims and not post.traits.lock_in:
            return draft.claims, "shadow"
        if typing and not draft.note:
            return f"Type the price, or only its {'fraction' if is_fractional(post.stock.tick) else 'cents'}.", "muted"
        return draft.note, "warn" if draft.first else "muted"

    def _problem(self) -> str:
        """Why the fields cannot be sent as they are."""
        if not self.draft or not self.draft.editable:
            return ""
        return unreadable(self.shares, self.price)

    def _edit_shares(self) -> None:
        self._edits.shares = self.shares.value() or 0
        self.redraw()

    def _edit_price(self) -> None:
        self._edits.price = self.price.value() or 0
        self.redraw()

    def _edit_party(self) -> None:
        self._edits.party = self.party.currentData()
        self.redraw()

    def nudge(self, ticks: int) -> None:
        if self.price.isEnabled():
            self.price.step_by(ticks)

    def next_party(self) -> None:
        if self.party.isEnabled():
            self.party.setCurrentIndex((self.party.currentIndex() + 1) % self.party.count())
            self._edit_party()

    def keep(self) -> None:
        if self.draft and not self._helped:
            self.post.say("The price is yours to find on this floor.", "warn")
        elif self.draft and self.draft.keep and self.price.isEnabled():
            self.price.set_value(self.draft.keep)
            self._edits.party = ""
            self._edit_price()

    def type_in(self, field: NumberInput, text: str = "") -> None:
        if field.isEnabled():
            field.activateWindow()
            field.setFocus()
            field.selectAll()
            if text:
                field.insert(text)

    def confirm(self) -> None:
        if self.draft and self.draft.command:
            self._send(self.draft.command, self._problem())
        elif self.draft and self.draft.first:
            self.post.pick(self.draft.first)
        elif self.draft and (problem := self._problem() or self.draft.refusal):
            self.post.say(f"Not sent: {problem}", "warn")

    def stop(self) -> None:
        self._send(Stop(self.post.order, self.price.value() or 0), "" if self.price.value() else self._problem())

    def to_manual(self) -> None:
        self._send(ToManual(self.post.order))

    def book(self) -> None:
        self._send(Book(self.post.order))

    def _send(self, command: Command, problem: str = "") -> None:
        if not self.post.order:
            self.post.say("Pick an order first.", "warn")
        elif problem:
            self.post.say(f"Not sent: {problem}", "bad")
        elif not self._unanswered:  # over a slow link, a second press must not trade twice
            self.post.send(command, self._await_answer)

    def _await_answer(self) -> None:
        self._unanswered = self._acted = True

    def hear(self, events: list[ev.Event]) -> None:
        """Watch a frame's events for the answer to what was sent."""
        if self._unanswered and any(self._answers(event) for event in events):
            self._unanswered = False

    def start_over(self) -> None:
        self._about = None
        self._hinted.clear()
        self.redraw()

    def _answers(self, event: ev.Event) -> bool:
        if isinstance(event, ev.OrderChanged):
            return event.id == self.post.order
        return isinstance(event, ev.Refusal) or (isinstance(event, ev.Called) and event.order == self.post.order)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not is_enter(event):
            event.ignore()
        elif not event.isAutoRepeat():
            self.confirm()
