import dataclasses
import shutil
import sqlite3
import zipfile
from contextlib import closing

import pytest
from msgspec.structs import replace

from terminal.course.assignment import drill_task, floor_task, lesson_task, read_assignment, set_homework
from terminal.course.collecting import UnknownTrainee, collect, hand_ins
from terminal.course.hand_in import write_hand_in
from terminal.course.homework import Homework, begun_homework
from terminal.engine import events as ev
from terminal.engine.clock import SECOND
from terminal.errors import BadInput
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.journal_format import pack, read_entries
from terminal.review.report import read_report
from tests.support.courses import SHORT_FLOOR, do_drill, do_homework, new_course, work_floor


@pytest.fixture
def course(tmp_path):
    with new_course(tmp_path / "course") as made:
        yield made


@pytest.fixture
def assignment(course, tmp_path):
    (tmp_path / "short.toml").write_text(SHORT_FLOOR)
    return set_homework(course, "Week 1", [floor_task(str(tmp_path / "short.toml"), 7, "hints")])


def begin(assignment, who="Ana Núñez"):
    homework = Homework(read_assignment(assignment), who)
    homework.folder.mkdir(parents=True)
    return homework, homework.assignment.tasks[0]


def collected(course, homework, tmp_path):
    homework.hand_in(tmp_path / "work.handin")
    return collect(course, tmp_path / "work.handin").grade


def test_a_floor_is_marked_as_its_journal_scores_and_has_a_par(course, assignment, tmp_path):
    homework = do_homework(assignment, "nunez, ana", tmp_path / "a.handin")
    trainee, grade, known = collect(course, tmp_path / "a.handin")
    assert (trainee.student_id, known, grade.flags) == ("001", False, ())
    assert grade.total == read_report(homework.journal(0)).card("A").total > 0
    assert grade.par == read_report(homework.journal(0)).robots["A"].total
    assert collect(course, tmp_path / "a.handin") == (trainee, grade, True)
    assert [each.trainee for each in course.grades()] == [1]


def test_a_floor_carries_on_where_it_was_left_and_half_of_it_earns_half(course, assignment, tmp_path):
    homework = Homework(read_assignment(assignment), "002")
    floor = homework.floor(0)
    work_floor(floor, "A", "Bo", until=floor.now + 55 * SECOND)
    floor.advance(floor.setup.start + 60 * SECOND)
    floor.commit(force=True)
    half = collected(course, homework, tmp_path)  # with the journal still open
    assert half.total == round(read_report(homework.journal(0)).card("A").total / 2, 1)
    floor.close()
    (homework,) = begun_homework()
    assert homework.state(0).status == "begun"
    work_floor(floor := homework.floor(0), "A", "Bo")
    floor.close()
    whole = collected(course, homework, tmp_path)
    assert whole.total > half.total
    assert whole.flags == ("Handed in twice; the latest counts.",)


@pytest.mark.parametrize("drill", ["manual", "risk", "pcoast", "allocation"])
def test_a_drills_answers_are_judged_again(course, tmp_path, drill):
    path = set_homework(course, "Drills", [drill_task(drill, 3, 8), lesson_task("first-order")])
    homework = Homework(read_assignment(path), "Cy Fox")
    do_drill(homework, 0, wrong={2, 5})
    assert Homework(homework.assignment, "cy fox").state(0) == ("done", "8 of 8 answered")
    grade = collected(course, homework, tmp_path)
    assert [(each.total, each.note) for each in grade.tasks] == [(75, "6 of 8 right"), (0, "not done")]
    assert (grade.total, sum(grade.faults.values())) == (37.5, 2)


def rewrite(journal, change):
    with closing(sqlite3.connect(journal)) as db, db:
        for number, data in db.execute("SELECT id, data FROM batches").fetchall():
            entries = [change(each) for each in read_entries(data)]
            row = (pack(entries), sum(each.is_input for each in entries), number)
            db.execute("UPDATE batches SET data = ?, inputs = ? WHERE id = ?", row)


def test_an_edited_journal_is_flagged_and_has_no_mark(course, assignment, tmp_path):
    homework = do_homework(assignment, "Bo Li", tmp_path / "b.handin")

    def dearer(entry):
        events = [
            replace(each, price=each.price + 10_000) if type(each) is ev.Traded else each for each in entry.events
        ]
        return replace(entry, events=events)

    rewrite(homework.journal(0), dearer)
    grade = collected(course, homework, tmp_path)
    assert grade.total is None
    assert "Two minutes was edited" in grade.flags[0]


@pytest.mark.parametrize(
    ("change", "flag"),
    [
        ({"seed": 8}, "its seed is another"),
        ({"people": ()}, "played by a robot: a person held the seat for 0%"),
        ({"people": ("A", "B")}, "a person acted as B"),
        ({"assistance": "guided"}, "its assistance is another"),
        ({"quickest": 0.02}, "played by a program"),
    ],
)
def test_a_floor_that_was_not_played_as_it_was_set_is_flagged(course, assignment, tmp_path, change, flag):
    homework, task = begin(assignment)
    policy = replace(task.policy("Ana"), assistance=change.get("assistance", "hints"))
    people = change.get("people", ("A",))
    floor = Floor(
        task.scenario(), seed=change.get("seed", 7), people=people, policy=policy, journal=homework.journal(0)
    )
    work_floor(floor, "A", "Ana", quickest=change.get("quickest", 1)) if people else floor.run()
    floor.close()
    grade = collected(course, homework, tmp_path)
    assert grade.total is None
    assert flag in grade.flags[0]


def test_a_robots_commands_under_a_persons_name_are_flagged(course, assignment, tmp_path):
    homework, task = begin(assignment)
    scenario = task.scenario()
    specialists = (replace(scenario.setup.specialists[0], robot="careful"), *scenario.setup.specialists[1:])
    with_robot = dataclasses.replace(scenario, setup=replace(scenario.setup, specialists=specialists))
    played = Floor(with_robot, seed=7, journal=tmp_path / "robot.pace")
    played.run()
    played.close()
    floor = homework.floor(0)
    with JournalReader(tmp_path / "robot.pace") as reader:
        for entry in reader.entries():
            if entry.actor == "A":
                floor.advance(entry.time)
                floor.submit("A", entry.command)
    floor.run()
    floor.close()
    assert "at the very instants of a bundled robot's" in collected(course, homework, tmp_path).flags[0]


def test_one_piece_of_work_under_two_names_flags_both_and_nobody_else(course, assignment, tmp_path):
    folder = tmp_path / "downloads"
    (folder / "Cy Fox_1_assignsubmission_file_").mkdir(parents=True)
    homework = do_homework(assignment, "Ana Núñez", folder / "a.handin")
    write_hand_in(folder / "b.handin", replace(homework.work, trainee="Bo Li"), {0: homework.journal(0)})
    do_homework(assignment, "Cy Fox", folder / "Cy Fox_1_assignsubmission_file_" / "c.handin")
    for path in hand_ins([folder]):
        collect(course, path)
    ana, bo, cy = sorted(course.grades(), key=lambda each: each.trainee)
    assert (ana.total, ana.flags) == (None, ("The same work was handed in twice: by Bo Li too.",))
    assert (bo.total, bo.flags) == (None, ("The same work was handed in twice: by Ana Núñez too.",))
    assert cy.total > 0 and not cy.flags


def test_a_bad_hand_in_names_its_file_and_cause_and_changes_nothing(course, assignment, tmp_path):
    homework = do_homework(assignment, "Zed", tmp_path / "stranger.handin")
    (tmp_path / "cut.handin").write_bytes((tmp_path / "stranger.handin").read_bytes()[:900])
    shutil.copy(assignment, tmp_path / "assignment.handin")
    for name, change in {"other": {"course": "x"}, "round": {"round": 9}, "newer": {"format": 2}}.items():
        write_hand_in(tmp_path / f"{name}.handin", replace(homework.work, **change), {})
    with zipfile.ZipFile(tmp_path / "json.handin", "w") as archive:
        archive.writestr("work.json", "[" * 10_000)
    causes = {
        "stranger": "'Zed' is not on the class list", "cut": "damaged on its way", "assignment": "not a hand-in",
        "other": "another course", "round": "round 9", "newer": "newer release", "json": "damaged",
        "missing": "no such file",
    }  # fmt: skip
    before = {path: path.read_bytes() for path in course.folder.rglob("*.*")}
    for name, cause in causes.items():
        with pytest.raises(BadInput, match=rf"{name}\.handin: .*{cause}") as refusal:
            collect(course, tmp_path / f"{name}.handin")
        assert isinstance(refusal.value, UnknownTrainee) == (name == "stranger")
    assert {path: path.read_bytes() for path in course.folder.rglob("*.*")} == before
    assert collect(course, tmp_path / "stranger.handin", course.trainee(2)).grade.total > 0
