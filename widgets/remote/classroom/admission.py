"""Those who have typed the class code and wait to be admitted."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox

from terminal.course.names import name_key
from terminal.remote.class_messages import Applicant, TraineeRow
from widgets.kit.cells import Cell, Column, Row, names
from widgets.kit.controls import Choice, Label, button, describe
from widgets.kit.forms import line_of
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.remote.classroom.control import ClassControl

_COLUMNS = (names("Name", 20, stretch=1), Column("", 20))
_EMPTY = "Whoever types the class code waits here for you."


class AdmissionPanel(Panel):
    def __init__(self, control: ClassControl) -> None:
        super().__init__("WAITING TO JOIN", tip="The code opens nothing until you admit them", help_topic="course")
        self._control = control
        self.table = Table("Waiting to join", _COLUMNS, _EMPTY, header=False)
        self.offer = QCheckBox("Offer names")
        describe(self.offer, "Offer names", "Let whoever has the code pick from the names of those not yet here")
        self.who = Choice("Who they are", "Which trainee this is, if their name leaves a doubt")
        self.admitter = button("Admit", self.admit, tip="Let this one in, and remember their terminal (Enter)")
        self.refuser = button("Turn away", self._turn_away, tip="Send this one back to the question of their name")
        self.all = button("Admit all", self.admit_all, tip="All about whom there is no doubt", quiet=True)
        self.doubt = Label(kind="small", tone="warn", wrap=True)
        self.doubt.setContentsMargins(8, 2, 8, 0)
        self.bar.row.addWidget(self.offer)
        self.bar.row.addWidget(self.all)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.doubt)
        self.body.addLayout(line_of((self.who, 1), self.admitter, self.refuser, padded=True))
        self.setFocusProxy(self.table)
        self._offered_for: object = None
        self.table.picked.connect(self.refresh)
        self.table.opened.connect(self.admitter.click)
        self.offer.clicked.connect(self._offer_names)
        control.changed.connect(self.refresh)

    @property
    def applicant(self) -> Applicant | None:
        return next((each for each in self._control.state.applicants if each.id == self.table.key), None)

    def admit(self) -> None:
        if (link := self._control.link) and (applicant := self.applicant):
            answer = link.admit(applicant.id, int(self.who.currentData() or 0))
            self._control.answers.expect(answer, f"{applicant.name} is admitted.")

    def admit_all(self) -> None:
        if link := self._control.link:
            self._control.answers.expect(link.admit_all(), "All who were not in doubt are admitted.")

    def _turn_away(self) -> None:
        if (link := self._control.link) and (applicant := self.applicant):
            self._control.answers.expect(link.turn_away(applicant.id), f"{applicant.name} is turned away.")

    def _offer_names(self, offered: bool) -> None:
        if link := self._control.link:
            self._control.answers.expect(link.offer_names(offered))

    def refresh(self) -> None:
        state = self._control.state
        self.table.set_rows(map(self._row, state.applicants))
        if state.applicants and self.table.key is None:
            self.table.select(state.applicants[0].id)
        self.set_title("WAITING TO JOIN" + f"  ·  {len(state.applicants)}" * bool(state.applicants))
        self.offer.setChecked(state.names_offered)
        self.offer.setEnabled(self._control.linked)
        applicant = self.applicant
        if applicant != self._offered_for:
            self._offered_for = applicant
            choices = _choices(applicant, state.trainees) if applicant else {}
            self.who.offer(choices, next(iter(choices), ""))
        self.doubt.set(f"“{applicant.name}”: {applicant.doubt}" if applicant and applicant.doubt else "")
        self.doubt.setVisible(bool(self.doubt.text()))
        for control in (self.who, self.admitter, self.refuser):
            control.setEnabled(applicant is not None)
        self.all.setEnabled(any(not each.doubt for each in state.applicants))

    def _row(self, applicant: Applicant) -> Row:
        """One who typed a student id shows under their name."""
        name = self._control.name_of(applicant.matches[0]) if len(applicant.matches) == 1 else applicant.name
        about = Cell(applicant.address, "muted", "IN DOUBT" * bool(applicant.doubt), "warn")
        return Row(applicant.id, (name, about), tip=f"{applicant.name}, at {applicant.address}. {applicant.doubt}")


def _choices(applicant: Applicant, trainees: Sequence[TraineeRow]) -> dict[str, str]:
    """The likeliest first. Those who are here come last, since admitting a second terminal revokes the first."""
    typed = set(name_key(applicant.name))
    likely = [x for x in trainees if x.id in applicant.matches] or [
        x for x in trainees if not x.present and typed <= set(name_key(x.name))
    ]
    others = sorted((x for x in trainees if x not in likely), key=lambda x: x.present)

    def options(some: Sequence[TraineeRow]) -> dict[str, str]:
        return {str(x.id): f"As {x.name}  {x.student_id}".strip() + " (already here)" * x.present for x in some}

    return options(likely) | ({} if applicant.matches else {"": "As a new trainee"}) | options(others)
