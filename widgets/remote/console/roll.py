"""The class: who holds each seat and how it is doing, with the seat's invite and its link."""

from collections.abc import Callable, Hashable, Mapping
from pathlib import Path

from PySide6.QtWidgets import QApplication

from terminal.engine.clock import SECOND, show_length
from terminal.engine.prices import show_money, to_cent
from terminal.remote.console import ConsoleLink, SeatReport, SeatRole
from terminal.remote.invite import SUFFIX, file_name, write_private
from widgets.kit.cells import Cell, Column, Row, names, number
from widgets.kit.controls import Label, button
from widgets.kit.dialogs import ask_path
from widgets.kit.forms import TwicePressed, choice, line_of
from widgets.kit.keymap import show_key
from widgets.kit.table import Table
from widgets.post.live import LivePanel
from widgets.post.phrases import signed
from widgets.post.post import Post
from widgets.remote.console.asking import write_file

_LAGS = {"0": "Full speed", "250": "Slow by ¼ s", "1000": "Slow by 1 s", "3000": "Slow by 3 s"}
_LONG_WAIT = 30 * SECOND
_SLOW_MS = 250
_ROLES: dict[SeatRole, str] = {
    "firm": "Member firm", "broker": "Floor broker", "market-maker": "Market maker", "observer": "Projector",
}  # fmt: skip
_COLUMNS = (
    names("Seat", 8.5, stretch=1),
    Column("Role", 20, "A specialist away from the floor is remote (Rule 461)", stretch=3),
    names("Held by", 19, "A person, the seat's robot, or nobody"),
    number("Delay", 7.5, "The round trip between that terminal and the host"),
    number("Waiting", 7, "Orders in its windows that it may execute"),
    number("Oldest", 6.5, "How long the oldest of them has waited"),
    number("Position", 14, "Its largest position. Point at a row for the rest.", stretch=2),
    number("P&L", 11, "Profit and loss, at the middle of the NBBO"),
    number("Breaches", 8, "Rules that surveillance saw it break"),
)


class RollPanel(LivePanel):
    def __init__(
        self, post: Post, link: ConsoleLink, look: Callable[[str], None], trainees: Callable[[], Mapping[str, str]]
    ) -> None:
        super().__init__(post, "CLASS", "", "Every seat on this floor", "console")
        self._link, self._look, self._trainees = link, look, trainees
        self._sites = {each.name: each.location for each in post.setup.specialists if each.remote}
        self.table = Table("Class", _COLUMNS, "The seats appear as soon as the host answers.")
        self.name = Label(kind="strong", elide=True)
        self.copier = show_key(button("Copy invite", self.copy), "console.copy")
        self.saver = button("Save invite…", self._ask_where, tip="Save it as a file that only you can read")
        self.looker = button("Look  Enter", self.look, tip="Open this seat's screen, to watch or to project")
        self.lag = choice("Link speed", "Delay this seat's link, to show what that costs", _LAGS)
        self.lag.setMinimumContentsLength(9)
        self.cutter = button("Cut link", self.cut, tip="Cut this seat off until you restore its link")
        self.revoker = TwicePressed("Revoke", self.revoke, "Turn this seat's invite away for good, and make a new one.")
        self.body.addWidget(self.table, 1)
        controls = (self.copier, self.saver, self.looker, self.lag, self.cutter, self.revoker)
        self.body.addLayout(line_of((self.name, 1), *controls, padded=True))
        self.setFocusProxy(self.table)
        self.table.picked.connect(self._picked)
        self.table.opened.connect(self.look)
        self.lag.activated.connect(self.slow)

    @property
    def seat(self) -> SeatReport | None:
        return next((each for each in self._link.seats if each.name == self.table.key), None)

    @property
    def in_course(self) -> bool:
        """There, a trainee's seat is reached by admission and has no invite to hand out."""
        host_info = self._link.host_info
        return bool(host_info and any(each.name not in host_info.invites for each in self._link.seats))

    def copy(self) -> None:
        if (seat := self.seat) and (host_info := self._link.host_info) and not self.in_course:
            QApplication.clipboard().setText(host_info.invites[seat.name])
            self.post.say(f"The invite of {seat.name} is copied. Whoever has it can take that seat.", "good")

    def save(self, seat: str, path: Path) -> None:
        if host_info := self._link.host_info:
            write_file(
                self.post, f"The invite of {seat}", path, lambda: write_private(path, host_info.invites[seat] + "\n")
            )

    def look(self) -> None:
        if self.seat and self.looker.isEnabled():
            self._look(self.seat.name)

    def slow(self) -> None:
        if seat := self.seat:
            self._link.slow(seat.name, int(self.lag.currentData()))

    def cut(self) -> None:
        if seat := self.seat:
            self._link.cut(seat.name, not seat.cut)

    def revoke(self) -> None:
        if seat := self.seat:
            self._link.revoke(seat.name)
            then = "Its trainee must be admitted again." if self.in_course else "Copy invite gives the new one."
            self.post.say(f"The old invite of {seat.name} no longer works. {then}", "warn")

    def _ask_where(self) -> None:
        if seat := self.seat:
            name, kinds = seat.name, f"Invites (*{SUFFIX})"
            ask_path(self, "Save an invite", kinds, lambda path: self.save(name, path), save_as=file_name(name))

    def _picked(self) -> None:
        self.revoker.disarm()
        self.refresh()

    def stamp(self) -> Hashable:
        return self._link.seats, self.post.view.now // SECOND, self.post.can_steer

    def refresh(self) -> None:
        seats = self._link.seats
        self.set_title(f"CLASS  ·  {sum(each.holder == 'person' for each in seats)} connected")
        trainees = self._trainees()
        if host_info := self._link.host_info:
            cover = f"a robot covers a dropped link after {host_info.cover_seconds:g} s"
            self.set_hint(f"host at {self._link.place}  ·  {cover}")
        self.table.set_rows(self._row(each, trainees.get(each.name, "")) for each in seats)
        if seats and self.table.key is None:
            self.table.select(seats[0].name)
        seat, live = self.seat, self.post.can_steer
        for control in (self.copier, self.saver, self.looker, self.lag, self.cutter, self.revoker):
            control.setEnabled(live and seat is not None)
        for control in (self.copier, self.saver):
            control.setVisible(not self.in_course)
        if seat:
            self.name.set(f"Seat {seat.name}")
            self.cutter.setText("Restore" if seat.cut else "Cut link")
            self.lag.offer(_LAGS, str(seat.lag_ms))

    def _row(self, seat: SeatReport, trainee: str) -> Row:
        site = self._sites.get(seat.name)
        role = _ROLES.get(seat.role) or (f"Remote, {site}" if site else "Floor specialist")
        slow = seat.lag_ms or seat.delay_ms >= _SLOW_MS
        delay = Cell(f"{seat.delay_ms:,} ms" if seat.holder == "person" else "", "warn" if slow else "text")
        figures = self._figures(seat) if seat.role in ("specialist", "market-maker") else ("",) * 5
        cells = (Cell(seat.name, strong=True), Cell(role, "muted"), _holder(seat, trainee), delay, *figures)
        held = ", ".join(f"{signed(shares)} {symbol}" for symbol, shares in seat.positions)
        return Row(seat.name, cells, tip=f"{role}. {held}" if held else role)

    def _figures(self, seat: SeatReport) -> tuple[Cell | str, ...]:
        waited = max(0, self.post.view.now - seat.oldest)
        symbol, shares = max(seat.positions, key=lambda position: abs(position[1]), default=("", 0))
        return (
            Cell(str(seat.waiting), "text" if seat.waiting else "muted"),
            Cell(show_length(waited), "warn" if waited >= _LONG_WAIT else "text") if seat.waiting else "",
            f"{signed(shares)} {symbol}" if shares else Cell("flat", "muted"),
            *result_cells(seat.profit, seat.breaches),
        )


def result_cells(profit: int, breaches: int) -> tuple[Cell, Cell]:
    cents = to_cent(profit)
    return (
        Cell(show_money(cents), "good" if cents > 0 else "bad" if cents else "muted"),
        Cell(str(breaches), "bad" if breaches else "muted"),
    )


def _holder(seat: SeatReport, trainee: str) -> Cell:
    if seat.holder == "person" and trainee:
        return Cell(trainee, "good", "SLOWED" * bool(seat.lag_ms), "warn")
    if seat.holder == "person":
        return Cell("slowed" if seat.lag_ms else "", "warn", "PERSON", "good")
    if seat.holder == "dropped":
        return Cell(f"{seat.cover_in} s to cover", "muted", "CUT" if seat.cut else "DROPPED", "bad")
    badge = "ROBOT" if seat.holder == "robot" else "EMPTY"
    return Cell("link cut" if seat.cut else "", "bad", badge, "shadow" if seat.holder == "robot" else "muted")
