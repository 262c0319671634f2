"""The instructor's messages to the class, and the trainees' replies."""

from datetime import datetime

from PySide6.QtWidgets import QLineEdit

from widgets.kit.cells import Cell, Column, Row
from widgets.kit.controls import Choice, Label, button, describe
from widgets.kit.forms import line_of, offer, tab_through
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.remote.answers import LONGEST_MESSAGE
from widgets.remote.classroom.control import ClassControl

_COLUMNS = (Column("Time", 5, mono=True), Column("From", 15, stretch=1, is_name=True), Column("Reply", 20, stretch=3))


class ClassMessagesPanel(Panel):
    def __init__(self, control: ClassControl) -> None:
        super().__init__("MESSAGES", tip="A message stays on a screen until it is read", help_topic="course")
        self._control = control
        self.table = Table(
            "Replies", _COLUMNS, "What trainees write to you stays here until you read it.", header=False
        )
        self.whole = Label(wrap=True)
        self.whole.setContentsMargins(8, 2, 8, 0)
        self.to = Choice("To", "Who gets the message")
        self.to.setMinimumContentsLength(16)
        self.to.setProperty("slim", True)
        self.words = QLineEdit(placeholderText="Write to the class", maxLength=LONGEST_MESSAGE)
        describe(self.words, "Message", "Enter sends it")
        self.reader = button("Read", self.mark_read, tip="Take the picked reply off the list (Enter)")
        self.teller = button("Send", self.tell, tip="Send the message")
        self.bar.row.addWidget(self.to)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.whole)
        self.body.addLayout(line_of((self.words, 1), self.teller, self.reader, padded=True))
        self.setFocusProxy(self.words)
        tab_through(self.words, self.to, self.teller, self.table, self.reader)
        self.words.returnPressed.connect(self.teller.click)
        self.table.picked.connect(self._picked)
        self.table.opened.connect(self.reader.click)
        self.to.currentIndexChanged.connect(lambda: self.words.setPlaceholderText(self.to.currentText()))
        control.changed.connect(self.refresh)

    def _picked(self) -> None:
        """An answer goes to whoever wrote."""
        for reply in self._control.state.replies:
            if reply.id == self.table.key and not self.words.text():
                self.to.setCurrentIndex(max(0, self.to.findData(str(reply.trainee))))
        self.refresh()

    def tell(self) -> None:
        control, to = self._control, self.to.currentData()
        if not (text := self.words.text().strip()):
            control.said.emit("Type the message first.", "warn")
        elif control.link:
            answer = control.link.tell(text, *([int(to)] if to else []))
            control.answers.expect(
                answer, f"Sent to {control.name_of(int(to)) if to else 'the class'}: {text}", lambda: self._sent(text)
            )

    def _sent(self, text: str) -> None:
        if self.words.text().strip() == text:
            self.words.clear()

    def mark_read(self) -> None:
        if (link := self._control.link) and isinstance(self.table.key, int):
            self._control.answers.expect(link.mark_read(self.table.key))

    def refresh(self) -> None:
        control, state = self._control, self._control.state
        self.table.set_rows(
            Row(x.id, (Cell(f"{datetime.fromtimestamp(x.sent):%H:%M}", "muted"), control.name_of(x.trainee), x.text))
            for x in state.replies
        )
        if state.replies and self.table.key is None:
            self.table.select(state.replies[0].id)
        picked = next((each for each in state.replies if each.id == self.table.key), None)
        self.whole.set(f"{control.name_of(picked.trainee)}: {picked.text}" if picked else "")
        self.whole.setVisible(bool(self.whole.text()))
        self.set_title("MESSAGES" + f"  ·  {len(state.replies)} unread" * bool(state.replies))
        offer(self.to, {"": "To the class"} | {str(each.id): f"To {each.name}" for each in state.trainees})
        self.teller.setEnabled(control.linked)
        self.reader.setEnabled(self.table.key is not None)
