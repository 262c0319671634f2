"""The Rule Lab: change an order or its market, and see at once who gets it under each rulebook."""

from functools import partial
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QVBoxLayout, QWidget

from terminal.engine.setup import TRAITS, RulebookName
from terminal.review.lab import trial
from terminal.review.lab.by_hand import findings
from terminal.review.lab.case import FIRST, Case, CrowdCase
from terminal.review.lab.examples import Worked, worked_orders
from terminal.scenario.bundled import bundled
from terminal.scenario.loading import load
from widgets.help.entry import show_help
from widgets.kit.controls import Choice, Label
from widgets.kit.forms import size_window
from widgets.kit.keymap import Keymap
from widgets.kit.theme import theme
from widgets.lab.case_editor import CaseEditor
from widgets.lab.crowd import CrowdEditor
from widgets.lab.fields import offer
from widgets.lab.outcome import OutcomePanel
from widgets.lab.routing import RoutingEditor

_PROCEDURES = {"pcx": "lock-in", "pcx-interim": "interim"}
_SUPPLIED = "This example routes no order, so here is its market with one of the Lab's own."


class LabWindow(QMainWindow):
    def __init__(self) -> None:
        theme()
        super().__init__()
        self.routing, self.crowd = RoutingEditor(self), CrowdEditor(self)
        self.editor: CaseEditor[Any] = self.routing
        self.pace = OutcomePanel("PHLX PACE", "Rule 229A: the Directed Specialist, and others at the NBBO")
        self.pcoast = OutcomePanel("PCX P/COAST", "PCX Rule 5.25(h): bids at the NBBO are locked in by time")
        self.award = OutcomePanel("THE CROWD", "Price, the book, then sequence and parity", 40)
        self.procedure = Choice("P/COAST procedure", "Lock in quotes, or use the interim procedure that came before")
        self.examples = Choice("Worked example", "Load one of the rules' worked examples")
        self.orders = Choice("Order", "Which of the example's orders")
        self.note = Label(tone="muted", elide=True)
        self._own = Worked("", FIRST)  # what is there while no example is chosen
        self._worked: list[Worked] = []
        self._lay_out()
        self._connect()
        self.setWindowTitle("Rule Lab")
        self.setProperty("help_topic", "rule-lab")
        size_window(self, 1366, 768)
        self.open_case(FIRST, "A first case")

    def _heading(self) -> QHBoxLayout:
        row, keymap = QHBoxLayout(), Keymap(self)
        self.examples.setMinimumContentsLength(44)
        self.examples.setMaxVisibleItems(24)
        self.orders.setMinimumContentsLength(10)
        self.reset = keymap.button("lab.reset", self._start_again)
        keymap.bind_all({"lab.examples": self._list_examples, "close": self.close})
        keymap.bind("help", partial(show_help, "rule-lab", self), menu="About the Lab")
        keymap.bind_appearance()
        row.setContentsMargins(6, 2, 0, 2)
        row.addWidget(Label("Rule Lab", "title"))
        row.addSpacing(8)
        for each in (self.examples, self.orders, self.note, self.reset, keymap.menu_button()):
            row.addWidget(each, 1 if each is self.note else 0)
        return row

    def _lay_out(self) -> None:
        self.procedure.setProperty("slim", True)
        self.procedure.setMinimumContentsLength(6)
        self.pcoast.bar.row.insertWidget(1, self.procedure)
        self.setCentralWidget(page := QWidget())
        whole, body, right, outcomes = QVBoxLayout(page), QHBoxLayout(), QVBoxLayout(), QHBoxLayout()
        whole.setContentsMargins(8, 6, 8, 8)
        whole.setSpacing(6)
        whole.addLayout(self._heading())
        whole.addLayout(body, 1)
        for editor in (self.routing, self.crowd):
            editor.column.setSpacing(6)
            body.addWidget(editor.left, 26)
            right.addWidget(editor.top)
        body.addLayout(right, 74)
        right.addLayout(outcomes, 1)
        for panel in (self.pace, self.pcoast, self.award):
            outcomes.addWidget(panel, 1)

    def _connect(self) -> None:
        for editor in (self.routing, self.crowd):
            editor.changed.connect(self._redraw)
        for panel in (self.pace, self.pcoast, self.award):
            panel.plot.sized.connect(self._set_size)
        self.procedure.currentIndexChanged.connect(self._choose_procedure)
        self.examples.currentIndexChanged.connect(self._choose_example)
        self.orders.currentIndexChanged.connect(self._start_again)

    def open_case(self, case: Case | CrowdCase, title: str) -> None:
        examples = {each.name: each.title for each in bundled() if each.kind == "example"}
        offer(self.examples, {"": title} | examples, "")
        self._own = Worked("", case)
        self._choose_example()
        self.editor.size.setFocus(Qt.FocusReason.TabFocusReason)

    def _list_examples(self) -> None:
        self.examples.setFocus()
        self.examples.showPopup()

    def _choose_example(self) -> None:
        name = self.examples.currentData()
        worked = self._worked = worked_orders(load(name)) if name else [self._own]
        self.note.set(_SUPPLIED if worked[0].supplied else "Change anything, and the outcomes follow.")
        names = (f"Order {each.order}" if each.order else "Refused" for each in worked)
        offer(self.orders, {str(index): text for index, text in enumerate(names)}, "0")
        self.orders.setVisible(len(worked) > 1)
        self._start_again()

    def _start_again(self) -> None:
        case = self._worked[self.orders.currentIndex()].case
        routed = isinstance(case, Case)
        editor: CaseEditor[Any] = self.routing if routed else self.crowd
        self.editor = editor
        for widget in (self.routing.left, self.routing.top, self.pace, self.pcoast):
            widget.setVisible(routed)
        for widget in (self.crowd.left, self.crowd.top, self.award):
            widget.setVisible(not routed)
        editor.load(case)

    def _choose_procedure(self) -> None:
        self.routing.case = replace(self.routing.case, interim=TRAITS[self.procedure.currentData()].demand)
        self._redraw()

    def _set_size(self, shares: int) -> None:
        if shares != self.editor.size.value():
            self.editor.size.set_value(shares)
            self.editor.edited()

    def _redraw(self) -> None:
        case = self.editor.case
        if self.editor.problem:
            for panel in (self.pace, self.pcoast, self.award):
                panel.show_outcome(trial.Outcome(instead=self.editor.problem), case.tick)
        elif isinstance(case, CrowdCase):
            parties = [each.party for each in case.situation.responses]
            self.award.show_outcome(trial.crowd_trial(case), case.tick)
            self.award.show_growth(trial.crowd_growth(case), parties, case.situation.shares, case.lot)
        else:
            pcx: RulebookName = "pcx-interim" if case.interim else "pcx"
            offer(self.procedure, _PROCEDURES, pcx)
            self._show_under("phlx", self.pace, case)
            self._show_under(pcx, self.pcoast, case)

    def _show_under(self, rulebook: RulebookName, panel: OutcomePanel, case: Case) -> None:
        panel.show_outcome(trial.trial(case, rulebook), case.tick, findings(case, rulebook))
        panel.show_growth(trial.growth(case, rulebook), sorted(each.name for each in case.posts), case.shares, case.lot)
