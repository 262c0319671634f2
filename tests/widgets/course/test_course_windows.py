"""Making a course, and homework from setting it to the export, with no host."""

import csv

from PySide6.QtWidgets import QFileDialog

from terminal.course.assignment import drill_task, lesson_task, set_homework
from terminal.course.folder import Course
from terminal.engine.prices import show_price
from tests.support.courses import SHORT_FLOOR, do_homework, new_course, work_floor
from tests.support.seats import answer_file_dialog, choose, missed_by_tab, pick, spin
from tests.support.shells import click, front, press, type_text
from tests.support.workbooks import xlsx
from widgets.course.class_list import ClassListWindow
from widgets.remote import entry
from widgets.remote.classroom.console import CourseConsole, open_course


def latest(shell):
    return front(shell.windows[-1])


def test_a_typed_class_becomes_a_course_that_the_host_window_lists(shell, tmp_path):
    entry.open_host(shell)
    latest(shell)
    press("Ctrl+N")
    window = latest(shell)
    window.set_home(tmp_path)
    type_text("FIN 301: <b>spring</b>")
    window.typed.setFocus()
    type_text("Ana Li, 007")
    press("Return")
    type_text("Bo Fox, 008")
    assert window.outcome.text().startswith("An export") and window.table.texts()[1] == ["2", "Bo Fox", "008"]
    click(window.go)
    console = latest(shell)
    assert isinstance(console, CourseConsole) and "FIN 301: <b>spring</b>" in console.title.text()
    assert [row[:2] for row in console.trainees.tables[0].texts()] == [
        ["Ana Li", "not joined"],
        ["Bo Fox", "not joined"],
    ]
    assert missed_by_tab(console) == []
    console.close()
    entry.open_host(shell)
    assert latest(shell).courses.table.texts()[0][:2] == ["FIN 301: <b>spring</b>", "2 trainees, 0 rounds"]
    press("Return")
    assert isinstance(shell.windows[-1], CourseConsole)


def test_a_doubtful_sheet_and_column_are_asked_about(shell, tmp_path):
    pairs = [["Mentor", "Mentee", "Code"], ["Cy Young", "Ana Li", "000123"], ["Di Fox", "Bo Wu", "004500"]]
    (tmp_path / "class.xlsx").write_bytes(xlsx({"Mon": [["Room 4"]], "Tue": pairs}))
    shell.show_window(window := ClassListWindow())
    window.set_home(tmp_path)
    click(window.browse)
    answer_file_dialog(window, tmp_path / "class.xlsx")
    assert "More than one sheet" in window.outcome.text() and not window.go.isEnabled()
    choose(window.sheets, "Tue")
    assert "could be in 'Mentor' or 'Mentee'" in window.outcome.text() and not window.go.isEnabled()
    choose(window.names, "1")
    click(window.go)
    with Course(tmp_path / "Course") as course:
        assert [(x.name, x.student_id) for x in course.trainees()] == [("Ana Li", "000123"), ("Bo Wu", "004500")]


def test_a_bad_list_says_why_and_cannot_be_saved(shell, tmp_path):
    (tmp_path / "class.csv").write_text("Name,ID\nAna,1\nBo,1\n")
    shell.show_window(window := ClassListWindow())
    window.open_file(tmp_path / "class.csv")
    assert "class.csv, line 3" in window.outcome.text() and not window.go.isEnabled()


def test_homework_is_set_done_handed_in_collected_and_exported(shell, tmp_path):
    new_course(tmp_path / "course").close()
    (tmp_path / "short.toml").write_text(SHORT_FLOOR)
    console = front(open_course(shell, tmp_path / "course"))
    press("F4")
    type_text("Week 1")
    setting = console.homework.setting
    choose(setting.what, "?")
    click(setting.adder)
    answer_file_dialog(console, tmp_path / "short.toml")
    choose(setting.kind, "drill")
    choose(setting.what, "parity")
    setting.questions.setValue(2)
    click(setting.adder)
    click(setting.saver)
    answer_file_dialog(console, assignment := tmp_path / "week1.assignment")

    shell.open_file(assignment)
    homework = latest(shell)
    assert not homework.go.isEnabled()
    type_text("bo li")
    press("Return", "Return")
    post = shell.open_floors[-1]
    assert (post.link.policy.assistance, post.link.status.can_steer) == ("hints", False)
    work_floor(post.floor, "A", "Bo")
    post.window.close()
    spin(lambda: homework.table.key == 1)
    front(homework).table.setFocus()
    press("Return")
    drill = latest(shell)
    for number in (1, 2):
        assert drill.where.text().startswith(f"Question {number} of 2")
        question = drill.drill.question
        for shares in question.shares():
            type_text(str(shares))
            press("Tab")
        drill.form.price.set_value(question.price())
        press("Return", "Return")
    press("Return")
    spin(lambda: [row[3] for row in homework.table.texts()] == ["DONE", "DONE 2 of 2 answered"])
    (inbox := tmp_path / "inbox").mkdir()
    click(homework.hander)
    answer_file_dialog(homework, inbox / "bo.handin")
    do_homework(assignment, "Cyrus", inbox / "cy.handin")
    (inbox / "junk.handin").write_text("hello")

    collecting = front(console).homework.collecting
    click(collecting.folder)
    answer_file_dialog(console, inbox)
    assert console.remark.text() == "1 hand-in collected, 2 refused."
    assert collecting.table.texts()[1][3] == "REFUSED 'Cyrus' is not on the class list"
    pick(collecting.table, inbox / "cy.handin")
    choose(collecting.whose, "3")
    assert collecting.table.texts()[1][0] == "Cy Fox"

    front(console)
    press("F3")
    grades = console.grades
    spin(lambda: len(grades.rounds.rows) == 2)  # the console reads the course on a timer
    press("Down")
    spin(lambda: "2 of 2 right" in grades.table.texts()[2][5])
    assert (
        grades.table.texts()[0][2:] == ["–", "", "", "Not handed in"] and "2 of 2 right" in grades.table.texts()[1][5]
    )
    pick(grades.table, 1)
    grades.mark.setFocus()
    type_text("55,5")
    press("Return")
    choose(grades.form, "comma")
    click(grades.exporter)
    answer_file_dialog(console, tmp_path / "grades.csv")
    with (tmp_path / "grades.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.reader(file, delimiter=";"))
    assert rows[1][:3] == ["Ana Núñez", "001", "55,5"]
    assert rows[2][2] == grades.table.texts()[1][2].replace(".", ",")
    assert not [each for each in console.findChildren(QFileDialog) if each.isVisible()]


def test_a_lesson_and_a_manual_drill_end_where_the_homework_does(shell, tmp_path):
    with new_course(tmp_path / "course") as course:
        path = set_homework(course, "Week 2", [lesson_task("first-order"), drill_task("routine", 1, 1)])
    shell.open_file(path)
    homework = latest(shell)
    type_text("001")
    press("Return")
    assert latest(shell) is homework and homework.table.hasFocus()
    press("Return")
    window = latest(shell)
    for _ in range(60):
        if window.isVisible():
            press("Ctrl+Shift+H", "Ctrl+Return")
        if homework.homework.state(0).status == "done":
            break
    press("Ctrl+Return")
    spin(lambda: homework.table.key == 1)
    front(homework)
    click(homework.go)
    window = latest(shell)
    press("Ctrl+Return")
    spin(lambda: window.post.order)
    press(*show_price(window.post.view.working[window.post.order].quote_at_receipt))
    press("Return")
    spin(lambda: homework.homework.state(1).status == "done")
    assert homework.homework.work.answers[1][0].answer.moves and homework.homework.work.shown == {0}


def test_a_large_class_shows_everyone_at_once_and_the_arrows_cross_its_tables(shell, tmp_path):
    new_course(tmp_path / "course", "Name,ID\n" + "".join(f"Trainee Name,{n:05}\n" for n in range(100))).close()
    console = front(open_course(shell, tmp_path / "course"))
    console.resize(1366, 768)
    tables = console.trainees.tables
    spin(
        lambda: (
            sum(len(each.rows) for each in tables if each.isVisible() and not each.verticalScrollBar().maximum()) == 100
        )
    )
    pick(tables[0], last := tables[0].keys()[-1])
    press("Down")
    assert (console.trainees.key, tables[0].key, tables[1].hasFocus()) == (last + 1, None, True)
