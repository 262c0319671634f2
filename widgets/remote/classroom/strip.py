"""A trainee's line to the instructor: messages that stay until they are read, a hand to raise, and a reply."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from terminal.engine.clock import show_time
from terminal.remote.class_messages import SeatOffer
from terminal.remote.classroom.trainee_link import TraineeLink
from widgets.kit.bindings import key_of
from widgets.kit.controls import describe, is_enter
from widgets.kit.keymap import Keymap, show_key
from widgets.kit.palettes import Tone
from widgets.kit.status_line import StatusLine
from widgets.kit.theme import theme
from widgets.post.post import Post
from widgets.remote.answers import LONGEST_MESSAGE, Answers


class ClassStrip(StatusLine):
    """In the class's window, and across the terminal during a round."""

    left = Signal()  # the keys are done with the reply

    def __init__(self, link: TraineeLink, keymap: Keymap, post: Post | None = None) -> None:
        super().__init__(wrap=True)
        self._link, self._post = link, post
        self._answers = Answers(self._answered)
        self._refusal = ""
        self.setProperty("help_topic", "join")
        self.reader = show_key(keymap.button("class.read", self._mark_read, "Read", primary=True), "class.read", "Read")
        self.hand = keymap.button("class.hand", self._toggle_hand, "Raise hand")
        self.words = QLineEdit(placeholderText="Write to the instructor", maxLength=LONGEST_MESSAGE)
        describe(self.words, "Write to the instructor", f"Enter sends it ({key_of('class.write')})")
        self.words.setFixedWidth(theme().px(200))
        self.hand.setMinimumWidth(theme().px(100))
        keymap.bind("class.write", lambda: self.words.setFocus(Qt.FocusReason.ShortcutFocusReason))
        self.row.setSpacing(6)
        self.row.setContentsMargins(7, 2, 3, 2)
        for control in (self.reader, self.words, self.hand):
            self.row.addWidget(control)
        for pressed in (self.reader, self.hand):
            pressed.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the order in hand
        self.words.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Enter must not go on to the window, where it would execute the order in hand."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress):
            return False
        if is_enter(event) and (text := self.words.text().strip()):
            self._answers.expect(self._link.reply(text), then=self._sent)
        if done := is_enter(event) or event.key() == Qt.Key.Key_Escape:
            self.left.emit()
        return done

    def _sent(self) -> None:
        self.words.clear()
        self.words.setPlaceholderText("Sent. Write again")

    def _answered(self, text: str, tone: Tone) -> None:
        self._refusal = text

    def _mark_read(self) -> None:
        if messages := self._link.state.messages:
            self._answers.expect(self._link.mark_read(messages[0].id))

    def _toggle_hand(self) -> None:
        self._answers.expect(self._link.raise_hand(not self._link.state.hand_raised))

    def refresh(self) -> None:
        self._answers.report()
        link, state = self._link, self._link.state
        self.set(*self._headline())
        self.reader.setVisible(bool(state.messages))
        self.reader.setEnabled(bool(state.messages) and link.connected)
        self.hand.setText("Lower hand" if state.hand_raised else "Raise hand")
        self.hand.setAccessibleName(self.hand.text())
        self.hand.setEnabled(link.connected)

    def _headline(self) -> tuple[str, Tone, str]:
        state, seat = self._link.state, self._link.state.seat
        if state.messages:
            count = len(state.messages)
            return f"MESSAGE 1 OF {count}" if count > 1 else "MESSAGE", "warn", state.messages[0].text
        if self._refusal:
            return "NOT SENT", "bad", self._refusal
        hand = "  ·  Your hand is up." * state.hand_raised
        if not (seat and self._post):
            return "CLASS", "muted", f"The instructor's messages stay here until you have read them.{hand}"
        word = "EXAM" if seat.exam else f"ROUND {seat.round}"
        # A specialist's Why panel shows the floor's own briefing.
        if state.frozen and (seat.briefing != self._post.setup.briefing or not self._post.view.specialist):
            return word, "accent", " ".join(seat.briefing.split()) + hand
        return word, "accent" if seat.exam or seat.orders else "muted", _task(seat, state.name) + hand


def _task(seat: SeatOffer, name: str) -> str:
    if seat.orders:
        order, done = seat.orders[-1]
        return f"Your order: {order.side} {order.shares:,} {order.symbol} by {show_time(order.due)}. Done: {done:,}."
    return f"{name}  ·  " + (
        "This round is an exam: no coach, and no results until it ends." if seat.exam else seat.title
    )
