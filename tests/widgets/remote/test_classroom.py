"""A course's console, a trainee's windows and the projector, with real keys over loopback."""

import pytest

from terminal.course.folder import Course
from terminal.engine.clock import SECOND
from terminal.remote import launch
from tests.support.classes import done, hosted_class
from tests.support.courses import SHORT_FLOOR, new_course
from tests.support.seats import choose, pick, spin
from tests.support.shells import click, front, press, type_text
from widgets.remote import connecting, entry
from widgets.remote.classroom.console import open_course
from widgets.remote.classroom.trainee import TraineeWindow
from widgets.review.scorecard import ScorecardWindow

SCRIPT = '''script = """
10:00:05 F sell 2000 XYZ aon id big to A
10:00:20 OFFICIAL news XYZ -2 Profits warning
"""
'''


@pytest.fixture
def room(shell, tmp_path):
    with hosted_class(tmp_path, SCRIPT + SHORT_FLOOR) as made:
        yield made
        shell.close()


def console_of(shell, folder):
    console = front(open_course(shell, folder))
    spin(lambda: console.control.linked)
    return console


def joined(shell, room):
    shell.join(room.code.grouped.lower())
    window = shell.windows[-1]
    spin(lambda: window.link.state.admission != "connecting" and window.status.badge.text() != "CALLING")
    return front(window)


def slide(projector):
    projector.refresh()
    projector.display.repaint()
    return "\n".join(projector.display.written)


def advance(room, seconds):
    def run():
        for each in room.server.round.floors.values():
            each.host.floor.advance(each.host.floor.now + seconds * SECOND)

    room.call(run)


def start_round(console, kind="heats", terms="guided"):
    spin(lambda: console.rounds.starter.isVisible() and console.rounds.starter.isEnabled())
    choose(console.rounds.kind, kind)
    choose(console.rounds.terms, terms)
    click(console.rounds.starter)


def test_a_trainee_joins_by_code_plays_an_exam_and_keeps_their_own_result(shell, room):
    console = console_of(shell, room.course.folder)
    click(console.admission.offer)
    trainee = joined(shell, room)
    spin(lambda: trainee.names.rows)
    type_text("nun")
    press("Return")
    spin(lambda: console.banner.text.startswith("WAITING 1 terminal"))
    front(console)
    press("F5")
    spin(lambda: trainee.status.text.startswith("ADMITTED"))
    start_round(console, terms="exam")
    terminal = spin(lambda: trainee.terminal)
    strip = trainee.seat_strip
    assert strip.text.startswith("EXAM") and not trainee.isVisible()
    spin(lambda: terminal.banner.badge.text() == "FROZEN")
    assert terminal.post.why_silent() == "the instructor has stopped the clock."

    front(console)
    press("Ctrl+P", "F8")
    type_text("Mind the <b>lock</b>")
    press("Return")
    spin(lambda: terminal.post.can_trade and strip.text == "MESSAGE Mind the <b>lock</b>")
    advance(room, 30)
    front(terminal)
    press("Ctrl+U", "Ctrl+Shift+W")
    type_text("Which lock?")
    press("Return")
    spin(lambda: console.messages.table.rows and console.banner.text.startswith("HAND UP Ana Núñez"))
    assert strip.text.startswith("MESSAGE") and console.messages.table.texts()[0][1:] == ["Ana Núñez", "Which lock?"]
    assert "big" in terminal.post.view.working  # that Enter executed nothing
    press("Ctrl+Shift+M")
    spin(lambda: "is an exam" in strip.text)
    front(console)
    press("F7")
    click(console.trainees.lowerer)
    spin(lambda: strip.hand.text() == "Raise hand")

    click(console.rounds.ender)
    click(console.rounds.ender)
    card = spin(lambda: next((each for each in shell.windows if isinstance(each, ScorecardWindow)), None))
    assert [each.seat for each in card.report.cards] == ["A"] and not card.report.no_robot and trainee.isVisible()
    (grade,) = room.course.grades()
    assert card.card.total == grade.total and trainee.results.texts()[0][2] == f"{grade.total:.1f}"
    assert card.total.robot.isVisible() and card.total.robot.text == f"{grade.par:.1f}"
    assert not card.ranking.isVisible() and len(card.parts["risk"].table.columns) == 2
    spin(lambda: console.grades.table.texts()[1][2] == "absent")

    trainee.close()
    entry.open_join(shell)
    assert front(shell.windows[-1]).outcome.text() == "course, as Ana Núñez."
    press("Return")
    again = shell.windows[-1]
    assert isinstance(again, TraineeWindow) and spin(lambda: again.status.text.startswith("ADMITTED"))
    start_round(console, "floor")
    spin(lambda: again.terminal)
    pick(console.trainees.tables[0], 1)
    click(console.trainees.revoker)
    click(console.trainees.revoker)
    spin(lambda: not again.terminal and "revoked" in again.status.text)
    click(again.rejoiner)
    spin(lambda: shell.windows[-1] is not again and shell.windows[-1].link.state.admission == "naming")


def test_a_doubtful_name_and_a_latecomer_are_the_instructors_to_settle(shell, room):
    room.admitted("Ben Okafor")
    console = console_of(shell, room.course.folder)
    start_round(console)
    spin(lambda: console.control.state.round)
    late = room.applicant("Wei")
    spin(lambda: console.admission.table.rows)
    assert not console.admission.all.isEnabled()
    who = console.admission.who
    assert who.currentData() == "3" and who.itemText(who.count() - 1).endswith("(already here)")
    click(console.admission.admitter)
    spin(lambda: console.trainees.tables[0].texts()[2][:2] == ["Chen Wei", "NO SEAT"])
    click(console.rounds.latecomers)
    room.sit(late)
    spin(lambda: console.trainees.tables[0].texts()[2][2] == "Post A")
    pick(console.trainees.tables[0], 3)
    spin(console.trainees.looker.isEnabled)
    click(console.rounds.floor_opener)
    floor = spin(lambda: shell.windows[-1] is not console and shell.windows[-1])
    spin(lambda: floor.roll.in_course and not floor.roll.copier.isVisible() and not floor.stopper.isVisible())
    floor.turn_to(2)
    spin(lambda: [row[:3] for row in floor.ranking.table.texts()[:1]] == [["1", "A", "Chen Wei"]])


def test_the_projector_shows_the_code_the_round_and_the_debrief(shell, room):
    trainees = room.admitted("Ana Núñez", "Ben Okafor")
    console = console_of(shell, room.course.folder)
    press("F9")
    projector = front(console.projector)
    spin(lambda: "2 of 3 here" in slide(projector))
    assert room.code.grouped in slide(projector).replace("\n", " ")
    start_round(console)
    ana, _ = map(room.sit, trainees)
    spin(lambda: {"2:00", "FROZEN", "XYZ", room.code.grouped} <= set(slide(projector).split("\n")))
    done(room.instructor.freeze(False))
    advance(room, 8)
    done(ana.say("execute big at 45"))
    advance(room, 50)
    front(projector)
    press("L")
    spin(lambda: "Trainee " in slide(projector))
    assert "Ana" not in slide(projector)
    press("N")
    assert "Ana Núñez" in slide(projector)
    room.end_round()
    spin(projector.debriefer.isEnabled)
    press("D")
    assert "Trading through the NBBO\n1 of 2" in slide(projector)
    press("Right")
    moment = slide(projector)
    assert "From F at 10:00:05" in moment and "at 45.00\n1 trainee\nBreach: " in moment and "trade-through" in moment
    assert "Ana Núñez" in moment and "Ben Okafor" in moment
    press("N")
    assert "Ana" not in slide(projector)
    press(*["Right"] * len(projector.debriefed.moments), "M")
    assert "Replay of XYZ" in slide(projector) and "10:00:20  News: XYZ: Profits warning" in slide(projector)
    press("Space")
    spin(lambda: projector.now > projector.debriefed.landmarks[0].time)


def test_the_console_stops_saying_linked_when_its_host_is_killed_and_starts_it_again(shell, tmp_path, monkeypatch):
    hosts = []

    class Noted(launch.HostProcess):
        def __init__(self, *given, **options):
            super().__init__(*given, **options)
            hosts.append(self)

    monkeypatch.setattr(connecting, "HostProcess", Noted)
    new_course(tmp_path / "course").close()
    console = front(open_course(shell, tmp_path / "course"))
    try:
        press("Return")
        spin(lambda: console.pill.text() == "LINKED")
        code = console.code.text()
        hosts[0].process.kill()
        spin(lambda: console.pill.text() == "NO HOST" and "has gone" in console.banner.text)
        hosts[0].process.wait()
        click(console.rounds.hoster)
        spin(lambda: console.pill.text() == "LINKED" and len(hosts) == 2)
        assert console.code.text() == code
        console.close()
        shell.join(str(tmp_path / "course" / "instructor.invite"))
        console = shell.windows[-1]
        spin(lambda: console.stopper.isVisible() and isinstance(console.control.course, Course))
        click(console.stopper)
        click(console.stopper)
        spin(lambda: console.banner.text.startswith("NOT HOSTED"))
    finally:
        for host in hosts:
            host.stop()
