"""The editor for an order that was put to a trading crowd."""

from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from terminal.engine.clock import MILLISECOND, SECOND
from terminal.engine.prices import DOLLAR
from terminal.engine.steps import Interest, Response
from terminal.explain.words import KIND_TITLES
from terminal.review.lab.case import CrowdCase
from widgets.kit.panel import Panel
from widgets.lab.case_editor import CaseEditor
from widgets.lab.fields import Fields, form
from widgets.lab.rows import RecordLine, RowsPanel, unused


class CrowdEditor(CaseEditor[CrowdCase]):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.fields, self.rules = Fields(self.edited), Fields(self.edited)
        self.size = self.fields.shares("shares", "Size", "The order's size")
        self.fixed = [
            self.size,
            self.fields.choice("side", "Side", "Answers to a sell are bids", {"sell": "Sell", "buy": "Buy"}),
            self.fields.count(
                "lmm_percent", "LMM %", "In an option, the Lead Market Maker's guarantee: by rule, 50 or less", 10
            ),
            self.fields.choice("kind", "Security", "Each kind has its own rules in the crowd", KIND_TITLES),
            self.fields.switch("collective", "Collective", "The crowd answers as one, and shares pro rata"),
            self.rules.switch("enhanced_parity", "119(g) split", "In a Trust Share, the specialist's larger part"),
        ]
        self.fields.choices["kind"].setMinimumContentsLength(7)
        order = Panel("ORDER", "put to the crowd", tip="The broker's order", padded=True)
        order.body.addLayout(form(*self.fixed))
        empty = "No customer's order rests here. Add one to see the book go first."
        self.book = RowsPanel[Interest]("BOOK", "", "Customers' resting orders that it meets", "a booked order", empty)
        self.top = RowsPanel[Response]("ANSWERS", "", "What each member of the crowd answered, and when", "an answer")
        self.column.addWidget(order)
        self.column.addWidget(self.book, 1)
        self.offer_list(self.book, self._new_booked, lambda book: self._with(book=book))
        self.offer_list(self.top, self._new_answer, self._with_answers)

    def _with(self, **changes: Any) -> CrowdCase:
        return replace(self.case, situation=replace(self.case.situation, **changes))

    def _with_answers(self, answers: tuple[Response, ...]) -> CrowdCase:
        """An answer that is moved up takes the earlier time."""
        times = sorted(each.time for each in answers)
        return self._with(responses=tuple(replace(each, time=time) for each, time in zip(answers, times, strict=True)))

    def _newcomer(self, prefix: str) -> tuple[str, int]:
        """A name and a price."""
        present: list[Response | Interest] = [*self.case.situation.responses, *self.case.situation.book]
        return unused(prefix, [each.party for each in present]), next((each.price for each in present), DOLLAR)

    def _new_booked(self) -> Interest:
        name, price = self._newcomer("b")
        return Interest(name, "book", 2 * self.case.lot, price, True)

    def _new_answer(self) -> Response:
        (name, price), situation = self._newcomer("M"), self.case.situation
        return Response(name, situation.shares, price, max((e.time + SECOND for e in situation.responses), default=0))

    def _show(self) -> None:
        case, situation = self.case, self.case.situation
        self.fields.show(situation, case.tick, case.lot)
        self.rules.show(case.rules, case.tick, case.lot)
        self.top.set_hint(f"{situation.specialist} is the specialist, or Lead Market Maker")
        self.book.show_lines(("Price", "Size"), [self._line(each) for each in situation.book])
        headings = ("Price", "Size", "Time, ms", "Waives", "Customer")
        self.top.show_lines(headings, [self._line(each) for each in situation.responses])

    def _line(self, record: Response | Interest) -> RecordLine[Any]:
        fields = Fields(self.edited)
        controls: list[QWidget] = [
            fields.price("price", "Price", "Its price"),
            fields.shares("shares", "Size", "Its size"),
        ]
        if isinstance(record, Response):
            controls += [
                fields.count(
                    "time", "Time", "When it answered. Answers close together are on parity.", 250, MILLISECOND
                ),
                fields.shares("waived", "Waives", "How much of its part it gives up", "0"),
                fields.switch("customer", "Customer", "It answers for a customer, not a controlled account"),
            ]
        fields.show(record, self.case.tick, self.case.lot)
        return RecordLine(record.party, controls, lambda: fields.read(record))

    def _read(self) -> CrowdCase:
        situation = replace(self.fields.read(self.case.situation), book=self.book.read(), responses=self.top.read())
        return replace(self.case, situation=situation, rules=self.rules.read(self.case.rules))
