import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from terminal.course.folder import COURSE_FILE, Course
from terminal.course.records import Grade, Trainee
from terminal.errors import BadInput

CLASS = [Trainee(0, "Ana Núñez", "007"), Trainee(0, "Bo Li", "008"), Trainee(0, "Bo Li", "009")]


@pytest.fixture
def course(tmp_path):
    with Course.create(tmp_path / "Markets 101", CLASS) as made:
        yield made


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let an open file go")
def test_a_folder_that_is_moved_while_open_says_so(course):
    course.folder.rename(course.folder.with_name("away"))
    with pytest.raises(BadInput, match="moved or deleted while it was open"):
        course.start_round("heats", "First day", "first-day", 7)


def test_another_process_sees_each_change_at_once(course):
    with Course(course.folder) as other:
        stamp = other.stamp
        number = course.start_round("heats", "First day", "first-day", 7, exam=True).number
        course.place(number, 2, "S1", "specialist", course.journal_path(number, 2))
        course.attend(number, 2)
        assert other.stamp != stamp
        assert other.info.title == "Markets 101"
        assert other.unfinished_round().label == "1. First day (exam)"
        (placement,) = other.placements(number)
        assert (placement.trainee, placement.attended, placement.journal) == (2, True, "rounds/01/heat-002.pace")
        course.end_round(number)
        assert other.unfinished_round() is None


def test_round_1_is_not_round_10(course):
    for number in range(1, 11):
        course.start_round("floor", "A floor")
        course.save_grades(number, [Grade(number, 1, number)])
    assert [grade.total for grade in course.grades(1)] == [1]
    assert [each.number for each in course.rounds()] == list(range(1, 11))


@pytest.mark.parametrize(
    ("typed", "found"), [("nunez, ANA", [1]), ("009", [3]), ("bo li", [2, 3]), ("Cy", []), (" ", [])]
)
def test_a_typed_name_finds_its_trainee(course, typed, found):
    assert [each.id for each in course.find_trainees(typed)] == found


def test_a_terminal_is_remembered_without_its_secret_until_it_is_revoked(course):
    course.remember_terminal(1, "a" * 32)
    course.remember_terminal(2, "b" * 32)
    course.revoke_terminals(1)
    assert course.terminal("a" * 32).revoked
    assert (course.terminal("b" * 32).trainee, course.terminal("b" * 32).revoked) == (2, False)
    assert course.terminal("c" * 32) is None
    assert b"b" * 32 not in (course.folder / COURSE_FILE).read_bytes()


def test_a_kill_keeps_what_was_saved_and_no_half_of_a_change(course):
    program = f"""
import os
from terminal.course.folder import Course
course = Course({str(course.folder)!r})
course.add_trainee("Saved")
with course.transaction():
    course.add_trainee("Half made")
    for number in range(300):  # more than SQLite holds in memory
        course.remember_terminal(1, str(number), "x" * 10_000)
    os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 9
    assert [each.name for each in course.trainees()][3:] == ["Saved"]
    assert course.terminals() == []


def test_what_is_not_a_course_is_refused_and_left_alone(course, tmp_path):
    with pytest.raises(BadInput, match="already a course"):
        Course.create(course.folder)
    with pytest.raises(BadInput, match="no course here"):
        Course(tmp_path)
    (tmp_path / COURSE_FILE).write_text("Name\nAna\n" * 50)
    with pytest.raises(BadInput, match="damaged, or is not a course"):
        Course(tmp_path)
    with closing(sqlite3.connect(course.folder / COURSE_FILE)) as db:
        db.execute("PRAGMA user_version = 2")
    with pytest.raises(BadInput, match="newer release"):
        Course(course.folder)
