"""The pages that each edit a list: stocks, specialists, firms and members."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QLineEdit

from terminal.engine.prices import show_price
from terminal.engine.setup import ELECTIONS, Elections, Rules
from terminal.explain.words import KIND_TITLES
from terminal.files import path_from
from terminal.scenario import reshaping
from terminal.scenario.flow import ROBOT_STYLES
from terminal.scenario.reshaping import key_of, names_in, traits_of, words_in
from terminal.scenario.source import Place
from widgets.editor.fields import Field, Options, fixed, written
from widgets.editor.form import EditorPage, Form
from widgets.editor.shared_draft import SharedDraft
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.controls import button
from widgets.kit.dialogs import ask_path
from widgets.kit.panel import Panel
from widgets.kit.table import Table

_WAYS = {
    "careful": "quick, improves", "steady": "pegs its quote", "aggressive": "quotes inside", "passive": "slow, small",
    "hasty": "passes rivals over", "careless": "breaks rules", "idle": "never acts",
}  # fmt: skip
_ROBOTS = {style: f"{style.capitalize()}: {_WAYS[style]}" for style in ROBOT_STYLES}
_WHERE = "Anything but floor names a remote site."

_CHARACTERS = {
    "mixed": "Orders of every kind",
    "retail": "Retail customers' orders",
    "institution": "Institutions' orders, in slices",
    "fast": "Fast traders' orders",
}


class ListPage(EditorPage):
    """A table of the list, and beneath it the forms of the entry that is picked."""

    def __init__(self, shared: SharedDraft, kind: str, title: str, noun: str, columns: Sequence[Column]) -> None:
        super().__init__(shared)
        self.kind, self.index = kind, 0
        self.table = Table(title.capitalize(), columns, f"No {noun} yet. Add one.")
        self.table.picked.connect(self.pick)
        self.table.opened.connect(lambda: self.control(key_of(kind)).setFocus())
        self.adder = button(f"Add a {noun}", self._add, quiet=True)
        self.remover = button("Remove", self._remove, quiet=True, tip=f"Remove the {noun} that is picked")
        panel = Panel(title)
        panel.bar.row.addWidget(self.adder)
        panel.bar.row.addWidget(self.remover)
        panel.body.addWidget(self.table)
        panel.setMinimumHeight(panel.bar.sizeHint().height() + self.table.height_for(4) + 4)
        self.column.addWidget(panel, 1)

    def add_forms(self, *forms: Form) -> None:
        self._details = self.scrolled(*forms)
        self.column.addWidget(self._details)

    def cells(self, entry: dict[str, Any]) -> tuple[Cell | str, ...]:
        """The row of one entry, after its name."""
        raise NotImplementedError

    def get(self, *keys: str) -> Any:
        return self.shared.draft.get(self.kind, self.index, *keys)

    def says(self, key: str, word: str) -> bool:
        return str(self.get(key)).strip().lower() == word

    def names(self, kind: str, nobody: str = "") -> Options:
        return lambda: ({"": nobody} if nobody else {}) | {name: name for name in names_in(self.shared.draft, kind)}

    def name_field(self, label: str) -> Field:
        return Field(key_of(self.kind), label, "A change reaches all that refers to it.", write=self._rename)

    def pick(self, index: int) -> None:
        self.index = index
        self.load()

    def load(self) -> None:
        count = len(self.shared.draft.tables(self.kind))
        self.index = max(0, min(self.index, count - 1))
        for form in self.forms:
            form.place = (self.kind, self.index)
        self._details.setVisible(count > 0)
        self.remover.setEnabled(count > 0)
        super().load()
        self._list()

    def review(self) -> None:
        super().review()
        self._list()

    def point_to(self, place: Place) -> None:
        self.adder.setFocus()
        if len(place) > 1 and isinstance(place[1], int):
            self.pick(place[1])
            self.table.setFocus()
        super().point_to(place)

    def _list(self) -> None:
        rows = []
        for index, entry in enumerate(self.shared.draft.tables(self.kind)):
            wrong = self.shared.fault_place[:2] == (self.kind, index)
            name = Cell(written(entry.get(key_of(self.kind))), badge="!" * wrong, badge_tone="bad", strong=True)
            rows.append(Row(index, (name, *self.cells(entry))))
        self.table.set_rows(rows)
        self.table.select(self.index)
        if inside := self._details.widget():
            self._details.setMaximumHeight(inside.sizeHint().height())
            self.column.setStretchFactor(self._details, 100)

    def _add(self) -> None:
        self.index = len(self.shared.draft.tables(self.kind))
        self.shared.step(lambda: reshaping.add(self.shared.draft, self.kind))
        name = self.control(key_of(self.kind))
        name.setFocus()
        if isinstance(name, QLineEdit):
            name.selectAll()

    def _remove(self) -> None:
        self.shared.step(lambda: reshaping.remove(self.shared.draft, self.kind, self.index))
        self.table.setFocus()

    def _rename(self, name: str | None) -> None:
        self.shared.change(lambda: reshaping.rename(self.shared.draft, self.kind, self.index, name or ""))


class StocksPage(ListPage):
    def __init__(self, shared: SharedDraft) -> None:
        columns = (
            Column("Symbol", 12), Column("Kind", 11, stretch=1), number("Previous close", 13), number("Tick", 7),
            Column("", 2), Column("Primary market", 14, stretch=1), Column("Prices", 10, stretch=1),
        )  # fmt: skip
        super().__init__(shared, "security", "STOCKS", "stock", columns)
        fields = (
            self.name_field("Symbol"),
            Field("kind", "Kind", "Trust Shares and options trade in a crowd.", "choice", "stock", lambda: KIND_TITLES),
            Field("previous_close", "Previous close", "Write it like 50.10 or 20 1/16.", "price"),
            Field("tick", "Tick", "Usually a cent on Phlx and a sixteenth on PCX.", "price", "the rulebook's"),
            Field("primary_market", "Primary market", "Its prints set the day's range and the opening.", "choice",
                  "NYSE", self._markets),
            Field("announces_at", "Announces at", "Every seat knows that news is due then. Time a news event to match.",
                  "time", "none"),
            Field("on_pace", "Trades on PACE", "Only then may it have competing specialists (Rule 460).", "switch",
                  lambda: not self.says("kind", "option"), when=lambda: traits_of(shared.draft).roster.needs_pace),
            Field("lmm_percent", "LMM guarantee, %", "The Lead Market Maker's share of a crowd's order.", "number", 50,
                  when=lambda: self.says("kind", "option")),
        )  # fmt: skip
        recorded = (
            Field("recording.quotes", "Quotes file", "For LOBSTER, the order book file.", wide=True, when=self._has),
            Field("recording.trades", "Trades file", "A file with both is given as both.", wide=True, when=self._has),
            Field("recording.symbol", "Symbol in them", "Needed if they hold several.", when=self._has),
            Field("recording.date", "Day", "Needed if they hold several.", "date", when=self._has),
            Field(
                "recording.stale_seconds", "Stale after, s", "Older quotes expire.", "number", "never", when=self._has
            ),
            Field("recording.primary_only", "Primary only", "Leave out the other markets.", "switch", when=self._has),
        )
        self.recorder = button("", self._choose_recording, quiet=True, tip="A recording replaces the generated market")
        stock = Form(shared, "THE STOCK", "", fields)
        stock.bar.row.addWidget(self.recorder)
        self.add_forms(stock, Form(shared, "ITS RECORDING", "paths are relative to the scenario", recorded))

    def cells(self, entry: dict[str, Any]) -> tuple[Cell | str, ...]:
        usual = traits_of(self.shared.draft).tick
        kind = written(entry.get("kind", "stock"))
        prices = (
            "Recorded" if "recording" in entry else "Scripted" if self.shared.draft.get("flow") is None else "Generated"
        )
        tick, market = (
            written(entry.get("tick", show_price(usual, usual))),
            written(entry.get("primary_market", "NYSE")),
        )
        return (
            KIND_TITLES.get(kind, kind),
            written(entry.get("previous_close")),
            tick,
            "",
            market,
            Cell(prices, "muted"),
        )

    def load(self) -> None:
        super().load()
        self.recorder.setText("Drop the recording" if self._has() else "Use a recording…")
        self.recorder.setAccessibleName(self.recorder.text())

    def _has(self) -> bool:
        return self.get("recording") is not None

    def _markets(self) -> dict[str, str]:
        return {name: name for name in words_in(self.shared.draft.get("markets") or "NYSE")} | {"here": "Listed here"}

    def _choose_recording(self) -> None:
        draft, place = self.shared.draft, (self.kind, self.index, "recording")

        def use(quotes: Path, trades: Path) -> None:
            files = {"quotes": path_from(draft.folder, quotes), "trades": path_from(draft.folder, trades)}
            self.shared.step(partial(draft.set, place, files))

        def ask_trades(quotes: Path) -> None:
            ask_path(self, "The file of trades", "", partial(use, quotes), folder=quotes.parent)

        if self._has():
            self.shared.step(partial(draft.set, place, None))
        else:
            ask_path(self, "The file of quotes", "", ask_trades)


class SpecialistsPage(ListPage):
    def __init__(self, shared: SharedDraft) -> None:
        columns = (
            Column("Name", 9), Column("Role", 11), Column("Stocks", 16, stretch=3), Column("Where", 10, stretch=1),
            Column("Robot", 11),
        )  # fmt: skip
        super().__init__(shared, "specialist", "SPECIALISTS", "specialist", columns)
        stocks, capital = self.names("security"), self._has_capital
        fields = (
            self.name_field("Name"),
            Field("role", "Role", "A stock has one primary; on PCX, one regular or more.", "choice", self._lead,
                  lambda: {role: role.capitalize() for role in (self._lead(), "competing")}),
            Field("symbols", "Stocks", "Those that it trades.", "ticks", lambda: list(stocks()), stocks, wide=True),
            Field("competes_in", "Only competes in", "Stocks in which another specialist leads.", "ticks", None, stocks,
                  lambda: not self.says("role", "competing") or bool(self.get("competes_in")), wide=True),
            Field("robot", "Robot", "Who plays it when no person does. Hosted order flow brings its own.", "choice",
                  options=lambda: {"": "None: timed events only"} | _ROBOTS),
            Field("location", "Location", _WHERE, usual="floor"),
            Field("unit", "Unit", "The firm that it belongs to.", usual="its own"),
            Field("floor_and_remote", "Floor and remote", "Its unit may trade a stock from both.", "switch"),
            Field("position_limit", "Position limit, $", "Long and short added. A house rule.", "number", "none"),
            Field("net_capital", "Net capital, $", "Checked by Rule 703.", "number", "not stated", when=capital),
            Field("capital_waived", "Capital waived", "The Trust Share sum is waived.", "switch", when=capital),
        )  # fmt: skip
        elections = [self._election(name) for name in ELECTIONS]
        self.add_forms(Form(shared, "THE SPECIALIST", "", fields), Form(shared, "ITS ELECTIONS", "Rule 229", elections))

    def cells(self, entry: dict[str, Any]) -> tuple[Cell | str, ...]:
        role = written(entry.get("role", self._lead())).capitalize()
        stocks = written(entry.get("symbols", "All"))
        robot = Cell(written(entry.get("robot") or "none").capitalize(), "muted")
        return role, stocks, written(entry.get("location", "floor")), robot

    def _election(self, name: str) -> Field:
        election, usual = ELECTIONS[name], getattr(Elections(), name)
        return Field(
            name, election.title, f"{election.tip}.", "number" if election.least else "choice" if election.words else
            "switch", usual, lambda: {word: word for word in election.options(Rules())},
            lambda: traits_of(self.shared.draft).elections,
        )  # fmt: skip

    def _has_capital(self) -> bool:
        return traits_of(self.shared.draft).roster.net_capital

    def _lead(self) -> str:
        return traits_of(self.shared.draft).lead_role


class FirmsPage(ListPage):
    def __init__(self, shared: SharedDraft) -> None:
        titles = ("Name", "Carries", "Directs to", "Affiliate", "Handling")
        columns = tuple(Column(title, 11, stretch=1) for title in titles)
        super().__init__(shared, "firm", "MEMBER FIRMS", "firm", columns)
        nobody = self.names("specialist", "Nobody")
        fields = (
            self.name_field("Name"),
            Field("character", "Carries", "Whose orders it sends.", "choice", "mixed", lambda: _CHARACTERS),
            Field(
                "directs_to", "Directs to", "The specialist that it has an agreement with.", "choice", options=nobody
            ),
            Field("manual", "Manual handling", "None of its orders executes automatically.", "switch"),
            Field("affiliate", "Affiliate", "On PCX its orders reach only this specialist.", "choice", options=nobody),
            Field(
                "range_protection", "Range protection", "Orders outside the day's range go to manual.", "switch", True
            ),
        )
        self.add_forms(Form(shared, "THE FIRM", "it sends customers' orders", fields))

    def cells(self, entry: dict[str, Any]) -> tuple[Cell | str, ...]:
        handling = "Manual" if entry.get("manual") is True else "Automatic"
        carries = written(entry.get("character") or "mixed").capitalize()
        return carries, written(entry.get("directs_to")), written(entry.get("affiliate")), Cell(handling, "muted")


class MembersPage(ListPage):
    def __init__(self, shared: SharedDraft) -> None:
        columns = tuple(Column(title, 12, stretch=1) for title in ("Name", "Role", "Where"))
        super().__init__(shared, "member", "BROKERS AND MARKET MAKERS", "member", columns)
        roles = fixed(broker="Floor broker", market_maker="Market maker")
        fields = (
            self.name_field("Name"),
            Field(
                "role",
                "Role",
                "A broker brings orders; a market maker answers in the crowd.",
                "choice",
                "broker",
                roles,
            ),
            Field("location", "Location", f"{_WHERE} Brokers cannot be remote.", usual="floor"),
            Field(
                "robot", "Robot", "How it answers in the crowd.", "choice", options=lambda: {"": "The usual"} | _ROBOTS
            ),
        )
        self.add_forms(Form(shared, "THE MEMBER", "", fields))

    def cells(self, entry: dict[str, Any]) -> tuple[Cell | str, ...]:
        role = written(entry.get("role", "broker")).replace("-", " ").capitalize()
        return role, written(entry.get("location", "floor"))
