"""Other markets' complaints over ITS, and the three ways to answer one."""

from collections.abc import Hashable
from functools import partial

from terminal.engine import events as ev
from terminal.engine.clock import SECOND, show_time
from terminal.engine.commands import Command, Dispute, Satisfy
from terminal.explain.complaints import grievance, outcome
from terminal.view.complaints import best_answer, moved_quote, open_complaints
from widgets.day.table_form import TableFormPanel
from widgets.kit.cells import Cell, Column, Row
from widgets.kit.controls import Label, button, restyle
from widgets.kit.palettes import Tone
from widgets.post.card import hint_button
from widgets.post.phrases import countdown
from widgets.post.post import Post

_ANSWERS = {
    "Satisfy": "Send that market a commitment for its quote. A locking quote of yours also moves away.",
    "Move quote": "Move your locking quote a tick away from that market's",
    "Dispute": "Have the exchange's record decide. If it bears the market out, the remedy is made for you.",
}
_TONES: dict[ev.Outcome, Tone] = {"upheld": "bad", "lapsed": "muted"}


class ComplaintsPanel(TableFormPanel):
    def __init__(self, post: Post) -> None:
        tip = "ITS administrative messages: another market says that you traded through its quote, or locked it"
        super().__init__(post, "ITS COMPLAINTS", "", tip, "complaints")
        self.setAccessibleName("ITS complaints")
        columns = [
            Column("Time", 8, mono=True, optional=True),
            Column("From", 8),
            Column("About", 13, stretch=1),
            Column("State", 10, "The time left to answer, or how it ended", "right"),
        ]
        self.make_table(columns, "If another market complains of a trade-through or a lock, answer it here.")
        self.words = Label(wrap=True)
        self.add_row(self.words)
        self.buttons = {name: button(name, partial(self._answer, name), tip=tip) for name, tip in _ANSWERS.items()}
        self.hint_button = hint_button(self.hint)
        self._hinted = ""  # the complaint that a hint was asked on
        self.add_row(*self.buttons.values(), self.hint_button)

    def hint(self) -> None:
        complaint = self._picked()
        if not complaint or not self._answers():
            self.post.say("Pick an open complaint first.", "warn")
        elif self._hinted == complaint.id or self.post.ask_hint(f"the answer to complaint {complaint.id}"):
            self._hinted = complaint.id
            self.redraw()

    def begin(self) -> None:
        self.redraw()
        for oldest in open_complaints(self.post.view)[:1]:
            self.table.select(oldest.id)
            self.redraw()

    def stamp(self) -> Hashable:
        view = self.post.view
        return view.version, view.now // SECOND if open_complaints(view) else 0, self.post.can_trade

    def refresh(self) -> None:
        view = self.post.view
        newest_first = sorted(view.complaints.values(), key=lambda each: each.sent)[::-1]
        self.table.set_rows(map(self._row, newest_first))
        # While the keys are here, a new complaint must not take the place of the one being answered.
        if newest_first and (self.table.key is None or not self.table.hasFocus()):
            self.table.select(next(iter(open_complaints(view)), newest_first[0]).id)
        complaint, answers, usual = self._picked(), self._answers(), self._usual()
        tick = view.stock(complaint.symbol).tick if complaint else 0
        self.words.set(f"{grievance(complaint, tick)} {outcome(complaint)}".strip() if complaint else "")
        self.hint_button.setVisible(self.post.gives_hints and bool(answers))
        for name, control in self.buttons.items():
            control.setEnabled(name in answers)
            restyle(control, "primary", name == usual)

    def _row(self, complaint: ev.Complaint) -> Row:
        if complaint.outcome:
            state = Cell(complaint.outcome.capitalize(), _TONES.get(complaint.outcome, "good"))
        else:
            state = Cell(countdown(self.post.view.time_left(complaint.symbol, complaint.expires)), "warn")
        about = f"{complaint.kind.capitalize()}, {complaint.symbol}"
        cells = (Cell(show_time(complaint.sent), "muted"), complaint.market, about, state)
        return Row(complaint.id, cells, tip=f"Complaint {complaint.id}")

    def _picked(self) -> ev.Complaint | None:
        return self.post.view.complaints.get(str(self.table.key))

    def _answers(self) -> dict[str, Command]:
        complaint = self._picked()
        if complaint is None or complaint.outcome or not self.post.can_trade:
            return {}
        moved = moved_quote(self.post.view, complaint)
        answers: dict[str, Command] = {"Satisfy": Satisfy(complaint.id), "Dispute": Dispute(complaint.id)}
        return answers | ({"Move quote": moved} if moved else {})

    def _usual(self) -> str:
        """The answer that Enter gives. It shows only when guided, or as a hint."""
        complaint = self._picked()
        if complaint is None or not (self.post.is_guided or self._hinted == complaint.id):
            return ""
        best = best_answer(self.post.view, complaint)
        return next((name for name, command in self._answers().items() if command == best), "")

    def _answer(self, name: str) -> None:
        if command := self._answers().get(name):
            self.table.setFocus()
            self.post.send(command)

    def confirm(self) -> None:
        if usual := self._usual():
            self._answer(usual)
        elif self._answers():
            self.buttons["Satisfy"].setFocus()
