"""The drills, and the trainee's record in each rule."""

from random import randrange

from PySide6.QtWidgets import QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from terminal.training.drill_run import USUAL_LENGTH, DrillRun, needs_foils
from terminal.training.lesson_heads import lesson_head
from terminal.training.progress import RECENT, ProgressFile
from terminal.training.skills import DRILLS, SKILLS, Drill, skills_of, taught
from widgets.kit.cells import Cell, Column, Row, number
from widgets.kit.controls import Choice, Label, button, describe
from widgets.kit.palettes import Tone
from widgets.kit.panel import Panel
from widgets.kit.table import Table
from widgets.learn.drills import open_drill
from widgets.learn.one_at_a_time import OneAtATime
from widgets.learn.progress_plot import ProgressPlot
from widgets.services import ShellServices

_LARGEST_SEED = 999_999
_MIXES = {"taught": "Rules I have been taught", "lean": "All rules, weak ones most", "even": "All rules evenly"}
_PACES = {str(each): f"{each} seconds" for each in (30, 15, 10)}
_LENGTHS = {str(each): f"{each} questions" for each in (USUAL_LENGTH, 20, 50)} | {"0": "Until I stop"}
_LATELY = number("Lately", 14, f"The share that was right of your last {RECENT} answers", stretch=1)
_DRILL_COLUMNS = (
    Column("Drill", 18, stretch=1),
    number("Taught", 8, "Of its rules, those whose lesson you have finished"),
    _LATELY,
)
_RULE_COLUMNS = (
    Column("Rule", 24, stretch=1),
    Column("Lesson", 24, tip="The lesson that teaches it", stretch=1),
    _LATELY,
    number("Right", 9, "Of all your answers, in drills and on floors"),
)


def _lately(curve: list[float]) -> Cell:
    if not curve:
        return Cell("not tried", "muted")
    share = curve[-1]
    tone: Tone = "good" if share >= 0.8 else "warn" if share >= 0.5 else "bad"
    return Cell(f"{share:.0%}", tone, meter=share)


class DrillsPage(QWidget):
    def __init__(self, services: ShellServices) -> None:
        super().__init__()
        self._services, self._running = services, OneAtATime()
        self.drill: Drill = "manual"
        self.setProperty("help_topic", "drills")
        self.drills, self.table = Table("Drills", _DRILL_COLUMNS), Table("Progress in each rule", _RULE_COLUMNS)
        self.drills.set_row_size(36)
        self.table.set_row_size(34)
        self.mix = Choice("Rules", "Which rules the drill asks about")
        self.pace = Choice("Time for each question", "How long you have at the post")
        self.length = Choice("Length", "How many questions come before the summary")
        self.pace.offer(_PACES, "30")
        self.length.offer(_LENGTHS, str(USUAL_LENGTH))
        self.seed = QSpinBox(minimum=0, maximum=_LARGEST_SEED, value=randrange(1, 10_000))
        describe(self.seed, "Seed", "With all rules evenly, one seed gives everyone the same drills")
        self.start = button("Start", self._start, tip="Begin this drill", primary=True)
        self.blurb, self.note = Label(tone="muted", wrap=True), Label(wrap=True)
        self.curve = ProgressPlot()
        self.plot = Panel("PROGRESS", tip=f"After each answer, the share that was right of the last {RECENT}")
        self.rules = Panel("", padded=True)
        self._lay_out()
        self.drills.picked.connect(self.choose)
        self.drills.opened.connect(self._start)
        self.table.picked.connect(self._draw)
        self.table.opened.connect(self._practise)
        self.mix.currentIndexChanged.connect(self._show_note)
        self.setFocusProxy(self.drills)

    def _lay_out(self) -> None:
        drills, controls, left, row = Panel("DRILLS"), QHBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        drills.body.addWidget(self.drills)
        self.plot.body.addWidget(self.curve)
        left.addWidget(drills, 35)
        left.addWidget(self.plot, 65)
        for choice, share in ((self.mix, 5), (self.length, 3), (self.pace, 3)):
            controls.addWidget(choice, share)
        for widget in (Label("Seed", tone="muted"), self.seed, self.start):
            controls.addWidget(widget)
        self.rules.body.addWidget(self.blurb)
        self.rules.body.addLayout(controls)
        self.rules.body.addWidget(self.note)
        self.rules.body.addWidget(self.table, 1)
        row.setContentsMargins(0, 0, 0, 0)
        row.addLayout(left, 38)
        row.addWidget(self.rules, 62)

    def show_progress(self, progress: ProgressFile) -> None:
        self._progress, self._taught = progress, taught(progress.record.lessons)
        self.drills.set_rows(self._drill_row(drill) for drill in DRILLS)
        self.choose(self.drill)

    def _drill_row(self, drill: Drill) -> Row:
        rules, words = skills_of(drill), DRILLS[drill]
        known = f"{sum(rule in self._taught for rule in rules)} of {len(rules)}"
        return Row(
            drill, (Cell(words.title, strong=True), known, _lately(self._progress.curve(rules))), tip=words.blurb
        )

    def choose(self, drill: Drill) -> None:
        self.drill, rules = drill, skills_of(drill)
        self.drills.select(drill)
        self.rules.set_title(DRILLS[drill].title.upper())
        self.blurb.set(DRILLS[drill].blurb)
        mixes, mix = _MIXES | {rule: SKILLS[rule].title for rule in rules}, self.mix.currentData()
        self.mix.offer(mixes, mix if mix in mixes else "taught")
        self.pace.setVisible(drill != "allocation")
        self.table.set_rows([self._rule_row("", rules), *(self._rule_row(rule, [rule]) for rule in rules)])
        self.table.select(self.table.key if self.table.key in rules else "")
        self._show_note()
        self._draw()

    def _rule_row(self, key: str, rules: list[str]) -> Row:
        tallies, skill = [self._progress.tally(rule) for rule in rules], SKILLS.get(key)
        tried, right = sum(each.tried for each in tallies), sum(each.right for each in tallies)
        figures = _lately(self._progress.curve(rules)), f"{right}/{tried}" if tried else ""
        if not skill:
            return Row(key, (Cell("All rules", strong=True), "", *figures))
        title = lesson_head(skill.lesson).title
        lesson = Cell(f"✓ {title}", "good") if key in self._taught else Cell(title, "muted")
        return Row(key, (skill.title, lesson, *figures), tip=f"{skill.gist} Enter drills this rule alone.")

    def _asked(self) -> list[str]:
        mix, rules = self.mix.currentData(), skills_of(self.drill)
        if mix == "taught":
            return [rule for rule in rules if rule in self._taught]
        return [mix] if mix in rules else rules

    def _show_note(self) -> None:
        asked = self._asked()
        self.start.setEnabled(bool(asked))
        if not asked:
            first = lesson_head(SKILLS[skills_of(self.drill)[0]].lesson).title
            self.note.set(f"None of these has been taught yet. Take “{first}”, or choose all rules.", "warn")
        elif needs_foils(asked):
            self.note.set("One question in three is a look-alike, which needs another answer.", "muted")
        elif untaught := sum(rule not in self._taught for rule in asked):
            self.note.set(f"Your lessons have not yet taught {untaught} of the rules that it will ask.", "muted")
        else:
            self.note.set("It will ask only what your lessons have taught.", "muted")

    def _draw(self) -> None:
        rule = str(self.table.key or "")
        shares = self._progress.curve([rule] if rule else skills_of(self.drill))
        self.plot.set_title(f"PROGRESS  ·  {SKILLS[rule].title if rule else 'all rules'}")
        self.plot.set_hint(f"right of the last {RECENT}" if shares else "no answers yet")
        self.curve.draw(shares)

    def _practise(self, rule: str) -> None:
        self.mix.setCurrentIndex(self.mix.findData(rule or "lean"))
        self._start()

    def _start(self) -> None:
        if rules := self._asked():
            choices = (each.currentData() for each in (self.mix, self.pace, self.length))
            self._running.open((*rules, *choices, self._progress.trainee), lambda: self._open(rules))

    def _open(self, rules: list[str]) -> QWidget:
        lean, length = self.mix.currentData() != "even", int(self.length.currentData())
        run = DrillRun(self._progress, rules, self.seed.value(), lean=lean, length=length)
        self.seed.setValue((self.seed.value() + 1) % (_LARGEST_SEED + 1))  # so that the next run is a new one
        return open_drill(self._services, run, int(self.pace.currentData()))
