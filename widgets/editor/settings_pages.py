"""The pages that each edit one table: the floor itself, its order flow, its rules, and its scoring and goal."""

from dataclasses import replace
from typing import Any, get_args

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSlider

from terminal.engine.setup import TRAITS
from terminal.review.formula import USUAL_WEIGHTS
from terminal.scenario import reshaping
from terminal.scenario.document import Document
from terminal.scenario.flow import Flow
from terminal.scenario.model import SCORING_PARTS
from widgets.editor.fields import Field, Kind
from widgets.editor.form import EditorPage, Form
from widgets.editor.rule_fields import CARDS, rule_field
from widgets.editor.shared_draft import SharedDraft
from widgets.kit.controls import Label, button, describe
from widgets.kit.panel import Panel
from widgets.kit.theme import theme

_FLOW_CARDS = {  # by the key that begins each
    "orders_per_minute": ("ORDERS", "in each stock, on average"),
    "limit_percent": ("THE MIX OF ORDERS", ""),
    "asks_per_hour": ("THE CROWD", "Trust Shares and options"),
    "volatility": ("THE AWAY MARKETS", ""),
    "locks_per_hour": ("INCIDENTS", ""),
}
_PARTS = {
    "compliance": "Keeping priority, the NBBO and the short-sale test: each breach costs points.",
    "service": "Prompt fills and price improvement for customers.",
    "profit": "The spread earned, against what was there to earn.",
    "risk": "Keeping positions small.",
}
_GOAL = {
    "profit": ("P&L at least, $", "It may be negative."),
    "unserved": ("Orders abandoned", "The most that may be left waiting."),
    "position": ("Largest position", "The most shares of any stock, long or short, carried for 10 seconds."),
    "position_at_news": (
        "Position at news",
        "The most shares of a stock carried into a timed event's news of it.",
    ),
    "insiders_laid_off": (
        "Informed laid off, %",
        "The least share of what firms that know too much send in the second half. Add such firms under Order flow.",
    ),
}


class FloorPage(EditorPage):
    def __init__(self, shared: SharedDraft) -> None:
        super().__init__(shared)
        fields = (
            Field("title", "Title", "What the start screen and the journal call it.", wide=True),
            Field("rulebook", "Rulebook", "Specialists' roles follow a change of rulebook.", "choice", "phlx",
                  lambda: {name: traits.system for name, traits in TRAITS.items()}, write=self._set_rulebook),
            Field("seat", "Trainee's seat", "The post that a trainee takes unless they choose another.", "choice",
                  options=lambda: {"": "The first specialist"} | _as_options(shared, "specialist")),
            Field("start", "Start", "From the opening on, stocks begin open. Earlier, they wait.", "time", "09:30:00"),
            Field("end", "End", "The close happens only if the floor runs that long.", "time", "16:00:00"),
            Field("seed", "Seed", "The same seed gives the same market and the same orders.", "number", 0),
            Field("date", "Date", "Picks a recording's day, and the committee's roster on it.", "date", "none"),
            Field("markets", "Away markets", "Their names, with commas between.", "list", "NYSE", wide=True),
        )  # fmt: skip
        briefing = Field(
            "briefing", "Briefing", "What trainees read before they start.", "prose", "What is this floor for?"
        )
        told = Form(shared, "BRIEFING", "trainees read it before they start", [briefing], columns=1)
        self.column.addWidget(self.scrolled(Form(shared, "THE FLOOR", "dim values are the usual ones", fields), told))

    def _set_rulebook(self, rulebook: str) -> None:
        self.shared.change(lambda: reshaping.set_rulebook(self.shared.draft, rulebook))


def _as_options(shared: SharedDraft, kind: str) -> dict[str, str]:
    return {name: name for name in reshaping.names_in(shared.draft, kind)}


class FlowPage(EditorPage):
    def __init__(self, shared: SharedDraft) -> None:
        super().__init__(shared)
        self._put_by: dict[str, Any] = {}
        tip = "Off, nothing happens but the timed events and any recording."
        switch = Field("generated", "Generate a market", tip, "switch", self._is_on, write=self._turn)
        cards = [(("ORDER FLOW", "dim values are the usual ones"), [switch])]
        for key, annotation in Flow.__annotations__.items():
            if key in _FLOW_CARDS:
                cards.append((_FLOW_CARDS[key], []))
            cards[-1][1].append(replace(_flow_field(key, *get_args(annotation)[:2]), when=self._is_on))
        self.column.addWidget(self.scrolled(*(Form(shared, *words, fields, ("flow",)) for words, fields in cards)))

    def _is_on(self) -> bool:
        return self.shared.draft.get("flow") is not None

    def _turn(self, on: bool) -> None:
        if not on:
            self._put_by = self.shared.draft.get("flow")
        self.shared.step(lambda: self.shared.draft.set(("flow",), self._put_by if on else None))


def _flow_field(key: str, kind: Any, meta: Any) -> Field:
    choices = {choice: choice.capitalize() for choice in get_args(kind)}
    control: Kind = "choice" if choices else "switch" if kind is bool else "number"
    tip = meta.description + (f" From {meta.ge:,} to {meta.le:,}." if meta.le is not None else "")
    return Field(key, meta.title, tip, control, getattr(Flow(), key), lambda: choices)


class RulesPage(EditorPage):
    def __init__(self, shared: SharedDraft) -> None:
        super().__init__(shared)
        forms = []
        for title, trait, words in CARDS:

            def applies(trait: str = trait) -> bool:
                return not trait or getattr(reshaping.traits_of(shared.draft), trait)

            fields = [replace(rule_field(key, *words[key]), when=applies) for key in words]
            forms.append(Form(shared, title, "dim values are the usual ones" * bool(trait), fields, ("rules",)))
        self.column.addWidget(self.scrolled(*forms))


class ScoringPage(EditorPage):
    def __init__(self, shared: SharedDraft) -> None:
        super().__init__(shared)
        panel, grid = Panel("SCORING", "how a scorecard's 100 points are shared", padded=True), QGridLayout()
        grid.setHorizontalSpacing(theme().px(16))
        grid.setColumnStretch(1, 1)
        self.sliders: dict[str, QSlider] = {}
        self._points: dict[str, Label] = {}
        for row, part in enumerate(SCORING_PARTS):
            slider = self.sliders[part] = QSlider(Qt.Orientation.Horizontal)
            slider.setRange(0, 100)
            describe(slider, f"Weight of {part}", _PARTS[part])
            slider.valueChanged.connect(self._moved)
            points = self._points[part] = Label(kind="figure")
            points.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            points.setMinimumWidth(theme().px(104))
            grid.addWidget(Label(part.capitalize(), "title"), 3 * row, 0)
            grid.addWidget(slider, 3 * row, 1)
            grid.addWidget(points, 3 * row, 2)
            grid.addWidget(Label(_PARTS[part], tone="muted", wrap=True), 3 * row + 1, 0, 1, 3)
            grid.setRowMinimumHeight(3 * row, theme().px(44))
            grid.setRowMinimumHeight(3 * row + 2, theme().px(30))
        self.usual = button("Use the usual weights", lambda: shared.step(lambda: shared.draft.set(("scoring",), None)))
        panel.body.addLayout(grid)
        panel.body.addWidget(self.usual, 0, Qt.AlignmentFlag.AlignLeft)
        panel.body.addStretch()
        fields = [Field(key, label, tip, "number", "any") for key, (label, tip) in _GOAL.items()]
        goal = Form(shared, "THE GOAL", "told beside the score; say it in the briefing too", fields, ("goal",))
        self.column.addWidget(self.scrolled(panel, goal))

    def load(self) -> None:
        weights = (self.shared.scenario.scoring if self.shared.scenario else {}) or USUAL_WEIGHTS
        for part, slider in self.sliders.items():
            slider.blockSignals(True)
            slider.setValue(round(100 * weights[part] / sum(weights.values())))
            slider.blockSignals(False)
        super().load()
        self.review()

    def review(self) -> None:
        super().review()
        total = sum(slider.value() for slider in self.sliders.values()) or 1
        for part, slider in self.sliders.items():
            self._points[part].set(f"{100 * slider.value() / total:.0f} points")
        self.usual.setEnabled(self.shared.draft.get("scoring") is not None)

    def _moved(self) -> None:
        def change(document: Document) -> None:
            for part, slider in self.sliders.items():
                document.set(("scoring", part), slider.value())

        self.shared.change(lambda: self.shared.draft.edit(change, "scoring"))
        self.review()
