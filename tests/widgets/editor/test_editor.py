"""The editor, worked by keys and mouse in the real shell."""

from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from terminal.engine.clock import at
from terminal.scenario.bundled import bundled
from terminal.scenario.draft import ScenarioDraft
from terminal.scenario.goal import Goal
from terminal.scenario.grammar import BY_VERB
from terminal.scenario.loading import load
from terminal.scenario.rules import RULE_READERS
from tests.support.posts import Driver
from tests.support.scripts import ROOT, scenario_text
from tests.support.seats import missed_by_tab
from widgets.editor.rule_fields import CARDS
from widgets.editor.window import SECTIONS, EditorWindow
from widgets.shell.shell import Shell

SAMPLE = (ROOT / "tests/terminal/scenario/format-1.toml").read_text("utf-8")
CONTROL = Qt.KeyboardModifier.ControlModifier
Answer = QMessageBox.StandardButton


class Author:
    def __init__(self, qtbot, shell):
        self.qtbot, self.shell = qtbot, shell
        self.start()

    def start(self):
        self.shell.show_window(EditorWindow(self.shell))
        self.window = self.shell.windows[-1]
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def click(self, widget, **where):
        QApplication.processEvents()  # a page that has just been shown is not laid out yet
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, **where)

    def go(self, section):
        sections = self.window.sections
        self.click(sections.viewport(), pos=sections.row_rect(section).center())
        return self.window.page

    def fill(self, control, text):
        control = self.window.page.control(control) if isinstance(control, str) else control
        control.setFocus()
        self.qtbot.keyClick(control, Qt.Key.Key_A, CONTROL)
        self.qtbot.keyClick(control, Qt.Key.Key_Delete)
        self.qtbot.keyClicks(control, text)

    def choose(self, control, text):
        control = self.window.page.control(control) if isinstance(control, str) else control
        wanted = control.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert wanted >= 0
        for _ in range(abs(wanted - control.currentIndex())):
            self.qtbot.keyClick(control, Qt.Key.Key_Down if wanted > control.currentIndex() else Qt.Key.Key_Up)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        if QApplication.activeWindow() is None:  # no window manager gives it back after a slow load's progress bar
            self.window.activateWindow()
            self.qtbot.waitUntil(self.window.isActiveWindow)
        self.qtbot.keyClick(QApplication.focusWidget() or self.window, key, modifier)

    def expect(self, state, words=""):
        self.qtbot.waitUntil(lambda: self.window.state.text() == state and words in self.window.verdict.text())

    def answer(self, answer):
        self.click(self.window.file_actions.question.button(answer))

    def pick_file(self, path):
        (dialog,) = (each for each in self.window.findChildren(QFileDialog) if each.isVisible())
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    def open(self, path, text):
        path.write_text(text, "utf-8")
        self.window.file_actions.open(path)


@pytest.fixture
def author(qtbot):
    shell = Shell()
    author = Author(qtbot, shell)
    yield author
    for window in shell.windows:
        if hasattr(window, "shared"):
            window.shared.open(ScenarioDraft(""))
    shell.close()


@pytest.fixture
def chosen(tmp_path):
    return tmp_path / "monday.toml"


def test_build_save_reopen_and_trade(author, chosen):
    author.fill("title", "Monday <b>class</b>")
    author.fill("end", "10:05")
    author.fill("briefing", 'Mind the "big" order.')
    author.click(author.go("Stocks").adder)
    author.fill("symbol", "ACME")
    author.fill("previous_close", "20.50")
    author.click(author.go("Specialists").adder)
    author.fill("name", "Reno")
    author.fill("location", "Reno office")
    author.choose("api", "30%")
    author.click(author.window.page.control("step_up"))
    author.go("Firms")
    author.click(author.window.page.control("manual"))
    author.go("Order flow")
    author.choose("difficulty", "Easy")
    author.fill("orders_per_minute", "0")
    author.go("Rules")
    author.fill("oew_seconds", "20")
    author.qtbot.keyClick(author.go("Scoring").sliders["risk"], Qt.Key.Key_Home)
    events = author.go("Timed events")
    author.click(events.adder)
    author.choose(events.form.does, "Sells")
    author.choose(events.form.parts["symbol"], "ACME")
    author.fill(events.form.parts["shares"], "1,500")
    author.fill(events.form.parts["id"], "big")
    assert events.line.text() == "10:00:10 ALDER sell 1,500 ACME id big"
    author.press(Qt.Key.Key_S, CONTROL)
    author.pick_file(chosen.with_suffix(""))

    saved = load(str(chosen))
    reno = saved.setup.specialists[2]
    assert (saved.setup.title, saved.setup.briefing) == ("Monday <b>class</b>", 'Mind the "big" order.')
    assert (reno.name, reno.symbols, reno.elections.api, reno.elections.step_up) == (
        "Reno",
        ("XYZ", "ACME"),
        "30%",
        True,
    )
    assert (saved.flow.difficulty, saved.setup.rules.oew_seconds, saved.scoring["risk"]) == ("easy", 20, 0)
    assert author.window.close()

    author.start()
    author.press(Qt.Key.Key_O, CONTROL)
    author.pick_file(chosen)
    assert author.window.title.text() == "Monday <b>class</b>"
    assert author.go("Stocks").table.texts()[1][:3] == ["ACME", "Stock", "20.50"]
    author.click(author.window.runner)
    open_floor = author.shell.open_floors[0]
    open_floor.link.set_paused(True)
    post = Driver(open_floor.window, open_floor.floor).show()
    post.wait(11)
    post.click_row("manual-ex", "big")
    post.press("Enter")
    assert sum(trade.shares for trade in post.post.view.trades if trade.seller == "big") == 1500


def test_a_problem_shows_as_it_is_typed_and_stops_a_run(author):
    author.go("Specialists")
    author.fill("auto_ex", "100")
    author.expect("PROBLEM", "at least 599 (Rule 229)")
    assert author.window.page.control("auto_ex").property("invalid")
    author.go("The floor")
    author.press(Qt.Key.Key_F5)
    assert not author.shell.open_floors and QApplication.focusWidget() is author.window.page.control("auto_ex")
    author.press(Qt.Key.Key_Z, CONTROL)
    author.expect("READY")
    assert not author.window.shared.draft.is_changed


def test_the_preview_follows_the_flow_and_the_seed(author):
    preview = author.window.preview
    first = preview.points
    author.click(preview.shuffler)
    assert preview.points != first and author.window.page.control("seed").text() == "2"
    author.go("Order flow")
    author.fill("volatility", "0")
    author.qtbot.waitUntil(lambda: {price for _, price in preview.points} == {50_000_000})
    author.click(author.window.page.control("generated"))
    assert not preview.points and "No away market quotes XYZ" in preview.note.text()
    author.click(author.window.page.control("generated"))
    assert author.window.shared.scenario.flow.volatility == 0


def test_news_and_a_lock_are_placed_by_the_form_and_the_preview_shows_them(author, tmp_path):
    script = "09:46:00 NYSE quote XYZ 52.00x1000 52.10x1000\n09:48:00 OFFICIAL tell all hello"
    author.open(tmp_path / "own.toml", scenario_text(script, more="[flow]\nvolatility = 0"))
    preview, page = author.window.preview, author.go("Timed events")

    def shows(prices, marks):
        seen = list(dict.fromkeys(price for _, price in preview.points))
        return (seen, [line.label.format for line in preview.marks]) == (prices, marks)

    author.qtbot.waitUntil(lambda: shows([50_000_000, 52_050_000], []))
    page.table.setFocus()
    author.press(Qt.Key.Key_End)
    author.choose(page.form.does, "Moves the market")
    author.fill(page.form.parts["percent"], "-10")
    author.qtbot.waitUntil(lambda: shows([50_000_000, 52_050_000, 46_845_000], ["news -10%"]))
    author.choose(page.form.does, "Locks the market")
    author.fill(page.form.parts["seconds"], "15")
    author.qtbot.waitUntil(lambda: shows([50_000_000, 52_050_000], ["lock 15 s"]))


def test_a_goal_and_an_announcement_are_set_by_the_forms(author):
    shared = author.window.shared
    author.go("Stocks")
    author.fill("announces_at", "10:05")
    page = author.go("Scoring")
    assert set(page.forms[0].controls) == set(Goal.__struct_fields__)
    author.fill("profit", "-250")
    author.fill("insiders_laid_off", "50")
    author.go("Rules")
    author.press(Qt.Key.Key_F8)
    assert page.control("insiders_laid_off").hasFocus() and "set insiders" in author.window.verdict.text()
    author.fill("insiders_laid_off", "")
    shared.check()
    assert shared.scenario.goal == Goal(profit=-250_000_000)
    assert shared.scenario.setup.securities[0].announces_at == at(10, 5)


def test_a_file_written_by_hand_loses_nothing(author, tmp_path):
    author.open(tmp_path / "hand.toml", SAMPLE)
    for section in SECTIONS:
        author.go(section)
    assert not author.window.shared.draft.is_changed
    author.go("The floor")
    author.fill("seed", "9")
    author.fill(author.go("Timed events").form.parts["bid"], "49.99x100")
    author.press(Qt.Key.Key_S, CONTROL)
    wanted = SAMPLE.replace("seed = 7", "seed = 9").replace("50.00x10000", "49.99x100")
    assert (tmp_path / "hand.toml").read_text("utf-8") == wanted


def test_closing_with_unsaved_work_asks_first(author, chosen):
    author.fill("title", "Unsaved")
    assert not author.window.close()
    author.answer(Answer.Cancel)
    assert author.window.isVisible() and not chosen.exists()
    author.window.close()
    author.answer(Answer.Save)
    author.pick_file(chosen)
    assert not author.window.isVisible() and load(str(chosen)).setup.title == "Unsaved"
    author.start()
    author.fill("title", "Dropped")
    author.window.close()
    author.answer(Answer.Discard)
    assert not author.window.isVisible()


def test_a_change_made_elsewhere_is_not_overwritten_unasked(author, chosen):
    author.open(chosen, SAMPLE)
    author.fill("title", "Mine")
    chosen.write_text(SAMPLE + "# theirs\n", "utf-8")
    author.press(Qt.Key.Key_S, CONTROL)
    author.answer(Answer.Cancel)
    assert chosen.read_text("utf-8").endswith("# theirs\n")


def test_a_broken_file_opens_at_its_fault_in_the_text(author, tmp_path):
    author.open(tmp_path / "broken.toml", SAMPLE.replace('seat = "B"', 'seat = "B'))
    author.press(Qt.Key.Key_F8)
    assert author.window.section == "The file" and author.window.verdict.text().startswith("Line 10")
    author.press(Qt.Key.Key_End)
    author.qtbot.keyClicks(author.window.page.text, '"')
    author.expect("READY")


@pytest.mark.parametrize("odd", ["security = 5\nspecialist = [1]\nflow = 3\nrules = []\nscript = 4\nmarkets = {}", ""])
def test_every_page_stands_a_file_of_the_wrong_shape(author, tmp_path, odd):
    author.open(tmp_path / "odd.toml", odd)
    for section in SECTIONS:
        if hasattr(page := author.go(section), "adder"):
            author.click(page.adder)
    assert author.window.state.text() == ("PROBLEM" if odd else "READY")


def test_every_kind_of_event_starts_as_a_line_that_reads(author, tmp_path):
    author.open(tmp_path / "all.toml", scenario_text("09:45:00 A halt XYZ", security='kind = "trust-share"'))
    events, seen = author.go("Timed events"), set()
    for actor in ("NYSE", "A ", "FB", "OFFICIAL"):
        author.choose(events.form.actor, actor)
        author.qtbot.keyClick(events.form.does, Qt.Key.Key_Home)
        for _ in range(events.form.does.count()):
            assert not events.line.property("invalid"), events.line.text()
            seen.add(events.line.text().split()[2])
            author.qtbot.keyClick(events.form.does, Qt.Key.Key_Down)
    assert seen | {"demand"} == set(BY_VERB)


def test_a_stock_can_follow_a_recording(author, tmp_path):
    author.open(tmp_path / "real.toml", scenario_text())
    (tmp_path / "q.csv").write_text("time,ex,bid,bidsiz,ofr,ofrsiz\n09:44:00,N,49.5,1,49.6,1\n09:50:00,N,50,1,51,1\n")
    (tmp_path / "t.csv").write_text("time,ex,price,size\n09:44:00,N,49.5,100\n")
    author.click(author.go("Stocks").recorder)
    author.pick_file(tmp_path / "q.csv")
    author.pick_file(tmp_path / "t.csv")
    author.window.activateWindow()
    author.qtbot.waitUntil(author.window.isActiveWindow)
    assert "follows its recording, q.csv" in author.window.preview.note.text()
    author.click(author.window.preview.reader)
    assert [price for _, price in author.window.preview.points][:1] == [49_550_000]
    assert author.window.preview.reader.isHidden()
    author.fill("recording.trades", "gone.csv")
    author.expect("PROBLEM", "no such file")
    author.press(Qt.Key.Key_Z, CONTROL)
    author.press(Qt.Key.Key_F5)
    assert author.shell.open_floors[0].floor.scenario.recordings["XYZ"].trades == tmp_path / "t.csv"


def test_every_rule_has_a_field():
    assert sorted(key for _, _, words in CARDS for key in words) == sorted(RULE_READERS)


def test_a_bundled_floor_opens_as_a_copy_and_can_change_its_rulebook(author):
    author.window.file_actions.open(next(Path(each.path) for each in bundled() if each.name == "two-cities"))
    author.choose("rulebook", "Phlx")
    author.expect("READY", "Phlx PACE")
    assert author.window.shared.draft.path is None


def test_removing_an_event_keeps_its_comment_until_that_is_removed_too(author, tmp_path):
    author.open(tmp_path / "own.toml", scenario_text("09:45:01 FIRM sell 100 XYZ  # the first blow"))
    remover, draft = author.go("Timed events").remover, author.window.shared.draft
    author.click(remover)
    assert not draft.check().script
    assert "# the first blow" in draft.text
    author.click(remover)
    assert "blow" not in draft.text


def test_it_leaves_room_on_the_screen_for_its_title_bar(author):
    window = author.window
    assert window.height() <= max(window.screen().availableSize().height() - 30, window.minimumSizeHint().height())


def test_tab_comes_to_every_control(author, tmp_path):
    author.open(tmp_path / "sample.toml", SAMPLE)
    for section in SECTIONS:
        author.go(section)
        QApplication.processEvents()
        assert (section, missed_by_tab(author.window)) == (section, [])
