"""Who trades each stock, once the committee's records are counted."""

import datetime

from terminal.scenario.committee import Committee
from widgets.kit.cells import Cell, Column, Row
from widgets.kit.table import Table


class RosterTable(Table):
    def __init__(self) -> None:
        columns = (
            Column("Stock", 10),
            Column("Led by", 12, "Its primary specialist, or on PCX its regular ones", stretch=1),
            Column("Competing", 11, "Its competing specialists, and those who are barred from applying", stretch=2),
        )
        super().__init__(
            "Roster", columns, "The roster appears here once the scenario has no problem.", selectable=False
        )

    def show_roster(self, committee: Committee | None, day: datetime.date | None = None) -> None:
        """With a `day`, the bars that are in force on it are listed too."""
        if committee is None:
            self.set_rows([])
            return
        rows = []
        for stock in (security.symbol for security in committee.setup.securities):
            badge = "INTERIM" if stock in committee.interim else ""
            leaders = Cell(", ".join(committee.having("leads", stock)), badge=badge, badge_tone="warn")
            rivals = ", ".join(committee.having("competes", stock))
            rows.append(Row(stock, (Cell(stock, strong=True), leaders, rivals or Cell("none", "muted"))))
            for (name, symbol), last in committee.barred.items():
                if day and symbol == stock and day <= last:
                    bar = Cell(f"{name}, through {last}", "muted", "BARRED", "bad", wide=True)
                    rows.append(Row((stock, name), ("", bar, "")))
        self.set_rows(rows)
