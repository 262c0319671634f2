from terminal.course.debrief import read_debrief
from terminal.course.grading import grade_rounds, score_posts
from terminal.engine.clock import SECOND
from terminal.engine.commands import News
from terminal.engine.setup import OFFICIAL
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.seat_copy import write_seat_copies
from terminal.review.decisions.reading import read_review
from terminal.review.report import read_report
from terminal.review.wording import CAUSES
from terminal.scenario.loading import load, loads
from tests.support.courses import SHORT_FLOOR, new_course, work_floor


def test_one_floor_is_debriefed_by_its_sharpest_minute_and_a_latecomer_is_flagged(tmp_path):
    with new_course(tmp_path) as course:
        course.start_round("floor", "Two minutes")
        floor = Floor(loads(SHORT_FLOOR), seed=3, people={"A"}, journal=(journal := course.journal_path(1)))
        for trainee, seat in ((1, "A"), (2, "B")):
            course.place(1, trainee, seat, "specialist", journal)
            course.attend(1, trainee)
        floor.advance(news := floor.now + 60 * SECOND)
        floor.take_seat("B", "Bo Li")
        floor.submit(OFFICIAL, News("XYZ", -4, "Profits warning"))
        work_floor(floor, "A", "Ana")
        floor.close()
        course.end_round(1)
        grade_rounds(course)
        debrief = read_debrief(course, 1)
        assert [each.flags for each in course.grades()] == [(), ("Held the seat for 50% of the round.",)]
    assert [(each.time, each.kind) for each in debrief.landmarks] == [(news, "injection")]
    (moment,) = debrief.moments
    assert moment.time <= news + SECOND <= moment.time + 61 * SECOND
    assert sorted(play.trainees for play in moment.plays) == [(1,), (2,)]
    assert debrief.marks.keys() == {1, 2}


def test_heats_are_debriefed_as_each_trainees_review_has_it(tmp_path):
    with new_course(tmp_path) as course:
        course.start_round("heats", "First day")
        for trainee in (1, 2):
            floor = Floor(load("first-day"), seed=4, people={"A"}, journal=(journal := course.journal_path(1, trainee)))
            course.place(1, trainee, "A", "specialist", journal)
            course.attend(1, trainee)
            until = floor.now + 240 * SECOND
            work_floor(floor, "A", "Ana", until=until) if trainee == 1 else floor.advance(until)
            floor.close()
        course.end_round(1)
        grade_rounds(course)
        debrief = read_debrief(course, 1)
        causes = [read_review(course.journal_path(1, trainee), "A").by_cause() for trainee in (1, 2)]
    slow = next(each for each in debrief.mistakes if each.fault == "slow")
    assert (slow.title, slow.times) == (CAUSES["slow"][0], sum(len(each.get("slow", ())) for each in causes))
    plays = {play.trainees: play for play in debrief.moments[0].plays}
    assert (plays[2,].verdict, plays[1,].verdict) == ("worse", "plain")
    assert plays[2,].remark.endswith("orders left waiting") and plays[1,].remark.startswith(("Best", "Good"))


def test_a_trainees_own_copy_scores_as_their_grade_does(tmp_path):
    floor = Floor(load("first-day"), seed=4, people={"A"}, journal=tmp_path / "heat.pace")
    work_floor(floor, "A", "Ana", until=floor.now + 360 * SECOND)
    floor.close()
    write_seat_copies(tmp_path / "heat.pace", {"A": tmp_path / "own.pace"})
    own = read_report(tmp_path / "own.pace")
    with JournalReader(tmp_path / "heat.pace") as reader:
        assert [card.figures for card in own.cards] == [score_posts(reader, ["A"])["A"].card.figures]
    assert (own.robots, own.no_robot) == ({}, "")
