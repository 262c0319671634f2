"""The forms that come before the committee. Each makes one change to the scenario."""

import datetime
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from terminal.english import listed
from terminal.errors import BadInput
from terminal.scenario import values
from terminal.scenario.committee import Committee, earliest_withdrawal
from terminal.scenario.committee_records import Application, RemoteApplication
from terminal.scenario.document import Document
from widgets.editor.fields import Control, Field, Pick, TextField, Ticks, control_for
from widgets.kit.controls import Label, button
from widgets.kit.theme import theme


def _options(names: list[str] | tuple[str, ...]) -> dict[str, str]:
    return {name: name for name in names}


class CommitteeForm(QWidget):
    """`filed` gives the change to make, as a function of the document."""

    filed = Signal(object)
    committee: Committee
    now: datetime.datetime

    def __init__(self, verb: str, fields: list[Field]) -> None:
        super().__init__()
        self._fields = fields
        self.controls: dict[str, Control] = {}
        self._labels: dict[str, Label] = {}
        self.note, self.go = Label(tone="muted", wrap=True), button(verb, self._move, primary=True)
        grid = QGridLayout()
        grid.setHorizontalSpacing(theme().px(10))
        cell = 0
        for spec in fields:
            cell += cell % 2 if spec.wide else 0
            control = self.controls[spec.key] = control_for(spec)
            control.chosen.connect(self.review)
            if isinstance(control, TextField):
                control.textEdited.connect(self.review)
            label = self._labels[spec.key] = Label(spec.label, tone="muted", tip=spec.tip)
            grid.addWidget(label, cell // 2, cell % 2 * 2)
            grid.addWidget(control, cell // 2, cell % 2 * 2 + 1, 1, 3 if spec.wide else 1)
            grid.setColumnStretch(cell % 2 * 2 + 1, 1)
            cell += 2 if spec.wide else 1
        grid.setColumnStretch(3, 1)
        foot = QGridLayout()
        foot.addWidget(self.note, 0, 0)
        foot.addWidget(self.go, 0, 1)
        foot.setColumnStretch(0, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 8, 0, 0)
        column.addLayout(grid)
        column.addStretch()
        column.addLayout(foot)

    def show_committee(self, committee: Committee, now: datetime.datetime) -> None:
        self.committee, self.now = committee, now
        self.review()

    def review(self) -> None:
        """Each list offers only what the choices above it leave open."""
        for spec in self._fields:
            control, options = self.controls[spec.key], spec.options()
            for widget in (control, self._labels[spec.key]):
                widget.setVisible(spec.when())
            if isinstance(control, Ticks):
                control.show_value([name for name in control.ticked if name in options])
            elif isinstance(control, Pick):
                control.offer(
                    options, self.value(spec.key) if self.value(spec.key) in options else next(iter(options), "")
                )
                control.setEnabled(any(options))
        note, is_ready = self.advice()
        self.note.set(note)
        self.go.setEnabled(is_ready)

    def value(self, key: str) -> Any:
        control = self.controls[key]
        if isinstance(control, Ticks):
            return control.ticked
        return control.text().strip() if isinstance(control, TextField) else control.property("currentData") or ""

    def advice(self) -> tuple[str, bool]:
        """What to tell the user, and whether the form can be filed."""
        raise NotImplementedError

    def record(self, document: Document) -> None:
        raise NotImplementedError

    def _move(self) -> None:
        self.filed.emit(self.record)

    def _specialists(self) -> dict[str, str]:
        return _options([each.name for each in self.committee.setup.specialists])

    def _stocks(self, name: str, *, held: bool) -> dict[str, str]:
        symbols = (security.symbol for security in self.committee.setup.securities)
        return _options([symbol for symbol in symbols if (name in self.committee.having("none", symbol)) != held])


class ApplicationForm(CommitteeForm):
    def __init__(self) -> None:
        wanted = "Tick them in order of preference."
        super().__init__("File the application", [
            Field("specialist", "Applicant", "A specialist on the roster.", "choice", options=self._specialists),
            Field("stocks", "Stocks", wanted, "ticks", options=self._open_to_it, wide=True),
        ])  # fmt: skip

    def _open_to_it(self) -> dict[str, str]:
        return self._stocks(self.value("specialist"), held=False)

    def advice(self) -> tuple[str, bool]:
        if not self._open_to_it():
            return f"{self.value('specialist')} already trades every stock. It could withdraw from one first.", False
        ranked = ",  ".join(f"{rank}. {stock}" for rank, stock in enumerate(self.value("stocks"), 1))
        return f"Ranked: {ranked}" if ranked else "Tick the stocks that it wants, in order of preference.", bool(ranked)

    def record(self, document: Document) -> None:
        entries = {"specialist": self.value("specialist"), "stocks": self.value("stocks"), "filed": self.now}
        document.append(("application",), entries)


class RemoteApplicationForm(CommitteeForm):
    def __init__(self) -> None:
        super().__init__("File the application", [
            Field("specialist", "Applicant", "A specialist on the roster.", "choice", options=self._specialists),
            Field("site", "Site", "The place that it would trade from."),
            Field("stocks", "Stocks", "Those that it would trade from there.", "ticks", wide=True,
                  options=lambda: _options([each.symbol for each in self.committee.setup.securities])),
            Field("policy", "Confidentiality", "The site's written policy on where its equipment stands.", wide=True),
        ])  # fmt: skip

    def advice(self) -> tuple[str, bool]:
        wants = {"site": "Name the site.", "stocks": "Tick the stocks.", "policy": "Write its confidentiality policy."}
        if missing := next((words for key, words in wants.items() if not self.value(key)), ""):
            return missing, False
        return f"The committee fixes the stocks ({self.committee.cite('remote-stocks')}).", True

    def record(self, document: Document) -> None:
        entries = {key: self.value(key) for key in ("specialist", "site", "stocks", "policy")}
        document.append(("remote_application",), entries | {"filed": self.now})


class _OnApplication(CommitteeForm):
    def _applications(self) -> dict[str, Application | RemoteApplication]:
        """By their kind of table and their place among those."""
        return {f"application {index}": each for index, each in enumerate(self.committee.records.applications)}

    def _pending(self) -> dict[str, str]:
        return {
            key: f"{each.specialist} for {', '.join(each.stocks)}"
            + (f" from {each.site}" if isinstance(each, RemoteApplication) else "")
            for key, each in self._applications().items()
            if not each.decided
        }

    @property
    def _application(self) -> Application | RemoteApplication | None:
        return self._applications().get(self.value("application"))

    @property
    def _place(self) -> tuple[str, int]:
        kind, index = self.value("application").split()
        return kind, int(index)

    def _wanted(self) -> dict[str, str]:
        return _options(self._application.stocks if self._application else [])

    def _deadline(self, application: Application) -> str:
        closes = self.committee.objections_close(application)
        if closes is None:
            return "A regular specialist may object until the committee decides."
        return f"The time to object {'ended' if self.now > closes else 'ends'} on {closes:%Y-%m-%d at %H:%M}."


class ObjectionForm(_OnApplication):
    def __init__(self) -> None:
        super().__init__("File the objection", [
            Field("application", "Application", "One that is pending.", "choice", options=self._pending),
            Field("stock", "Stock", "The one objected to.", "choice", options=self._wanted),
            Field("by", "By", "Only who leads the stock may object.", "choice",
                  options=lambda: _options(self.committee.having("leads", self.value("stock")))),
            Field("reason", "Reason", "Kept with the record."),
        ])  # fmt: skip

    def advice(self) -> tuple[str, bool]:
        if isinstance(application := self._application, Application):
            return self._deadline(application), True
        return "No application to compete is pending.", False

    def record(self, document: Document) -> None:
        entries = {
            "by": self.value("by"),
            "stock": self.value("stock"),
            "filed": self.now,
            "reason": self.value("reason"),
        }
        document.append((*self._place, "objections"), {key: value for key, value in entries.items() if value})


class DecisionForm(_OnApplication):
    def __init__(self) -> None:
        super().__init__("Record the decision", [
            Field("application", "Application", "One that is pending.", "choice", options=self._pending),
            Field("approved", "Approve", "The rest are denied.", "ticks", options=self._wanted, wide=True),
        ])  # fmt: skip

    def _applications(self) -> dict[str, Application | RemoteApplication]:
        remote = enumerate(self.committee.records.remote_applications)
        return super()._applications() | {f"remote_application {index}": each for index, each in remote}

    def advice(self) -> tuple[str, bool]:
        if not (application := self._application):
            return "No application is pending.", False
        verdict = f"Approves {listed(self.value('approved'), 'and')}." if self.value("approved") else "Denies it all."
        if isinstance(application, RemoteApplication):
            held = self._stocks(application.specialist, held=True)
            lost = [stock for stock in held if stock not in self.value("approved")] if self.value("approved") else []
            return verdict + (f" {application.specialist} gives up {listed(lost, 'and')}." if lost else ""), True
        objections = "".join(f" {each.by} objects to {each.stock}." for each in application.objections)
        return f"{verdict}{objections} {self._deadline(application)}", True

    def record(self, document: Document) -> None:
        document.set((*self._place, "decided"), self.now)
        document.set((*self._place, "approved"), self.value("approved"))


class WithdrawalForm(CommitteeForm):
    def __init__(self) -> None:
        super().__init__("Give notice", [
            Field("specialist", "Specialist", "Who is leaving.", "choice", options=self._specialists),
            Field("stock", "Stock", "One of its own.", "choice",
                  options=lambda: self._stocks(self.value("specialist"), held=True)),
            Field("effective", "Effective", "The first day without it. Left empty, the earliest allowed.", "date"),
            Field("interim", "Interim primary", "The competing specialist whom the committee accepts.", "choice",
                  options=self._successors),
            Field("short_notice", "Short notice", "Why the usual notice is not practicable, if it is not.", wide=True,
                  when=lambda: self.committee.setup.traits.roster.short_notice),
        ])  # fmt: skip

    def _leaves_no_leader(self) -> bool:
        return self.committee.having("leads", self.value("stock")) == [self.value("specialist")]

    def _successors(self) -> dict[str, str]:
        return (
            _options(self.committee.having("competes", self.value("stock")))
            if self._leaves_no_leader()
            else {"": "Not needed"}
        )

    def _earliest(self) -> datetime.date:
        days = 0 if self.value("short_notice") else self.committee.rules.notice_days
        return earliest_withdrawal(self.now.date(), days)

    def advice(self) -> tuple[str, bool]:
        name, stock, rules = self.value("specialist"), self.value("stock"), self.committee.rules
        self.controls["effective"].setProperty("placeholderText", str(self._earliest()))
        if not stock:
            return f"{name} trades no stock.", False
        note = f"It takes {rules.notice_days} business days' notice."
        if self.value("short_notice"):
            note = f"On short notice it can take effect at once ({self.committee.cite('notice')})."
        if name in self.committee.having("competes", stock):
            note += f" {name} is then barred from {stock} for {rules.bar_days} days."
        return note, True

    def record(self, document: Document) -> None:
        try:
            effective = values.date(self.value("effective") or self._earliest())
        except ValueError as error:
            raise BadInput(str(error)) from None
        entries = {"specialist": self.value("specialist"), "stock": self.value("stock"), "notice": self.now}
        entries |= {
            "effective": effective,
            "interim": self.value("interim"),
            "short_notice": self.value("short_notice"),
        }
        document.append(("withdrawal",), {key: value for key, value in entries.items() if value})


class ReallocationForm(CommitteeForm):
    def __init__(self) -> None:
        super().__init__("Reallocate", [
            Field("stock", "Stock", "One with an interim primary.", "choice",
                  options=lambda: _options([*self.committee.interim])),
            Field("specialist", "To", "Who leads it from now on.", "choice", options=self._specialists),
        ])  # fmt: skip

    def advice(self) -> tuple[str, bool]:
        if stock := self.value("stock"):
            return f"{self.committee.interim[stock]} serves in {stock} until it is reallocated.", True
        return "No stock is posted for reallocation. One is when its primary withdraws.", False

    def record(self, document: Document) -> None:
        entries = {"specialist": self.value("specialist"), "stock": self.value("stock"), "decided": self.now}
        document.append(("reallocation",), entries)
