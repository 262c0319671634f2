"""Rounds, and the room while they run."""

import pytest

from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.clock import MINUTE, SECOND
from terminal.errors import BadInput
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.policy import EXAM
from terminal.floor.replay import ReplayLink
from terminal.remote.classroom import results, rounds
from terminal.review.report import read_report
from tests.support.classes import NAMES, done, hosted_class
from tests.support.hosting import CLASS, polled, until

WITH_ROBOT = CLASS.replace('role = "primary"', 'role = "primary"\nrobot = "careful"')


def advance(room, span):
    room.call(lambda: [floor.advance(floor.now + span) for floor in room.floors()])


def test_freezing_stops_hands_as_well_as_the_clock(room):
    (ana,) = room.admitted(NAMES[0])
    done(room.instructor.start_round("heats"))
    seat = room.sit(ana)
    assert (seat.status.frozen, seat.status.can_trade, ana.state.frozen) == (True, False, True)
    assert "frozen" in seat.say("peg XYZ off").result(20).refusal
    done(room.instructor.freeze(False))
    polled(seat, lambda: seat.status.can_trade and seat.view.now > seat.view.setup.start)
    done(seat.say("quote XYZ 50.00x500 50.10x500"))
    done(room.instructor.freeze(True))
    polled(seat, lambda: seat.status.frozen and seat.status.paused)
    seat.send(cmd.Peg("XYZ", 0, 100))
    assert "frozen" in seat.poll()[-1].why


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"scenario": "frist-day"}, "first-day"),
        ({"seat": "NYSE"}, "seat of a heat"),
        ({"minutes": -1}, "cannot be sent"),
    ],
)
def test_a_round_that_cannot_start_says_why_and_leaves_no_trace(room, asked, cause):
    assert "Nobody" in room.instructor.start_round("heats").result(20).refusal
    room.admitted(NAMES[0])
    assert cause in room.instructor.start_round("heats", **asked).result(20).refusal
    assert room.course.rounds() == []


def test_rounds_follow_each_other_with_roles_rotated_and_the_absent_unmarked(room):
    ana, ben = room.admitted(*NAMES[:2])
    seats = []
    for number in (1, 2):
        done(room.instructor.start_round("floor"))
        assert "still running" in room.instructor.start_round("heats").result(20).refusal
        until(lambda number=number: all(x.state.seat and x.state.seat.round == number for x in (ana, ben)))
        seats.append([room.sit(each).seat for each in (ana, ben)])
        room.end_round()
    assert seats == [["A", "B"], ["B", "A"]]
    assert [(each.round, each.trainee) for each in room.course.grades()] == [(1, 1), (1, 2), (2, 1), (2, 2)]
    with JournalReader(room.course.journal_path(2)) as reader:
        assert {(x.seat, x.person) for x in reader.tenures() if x.person} == {("B", NAMES[0]), ("A", NAMES[1])}


@pytest.mark.parametrize(("kind", "seat"), [("floor", "B"), ("heats", "A")])
def test_a_latecomer_is_seated(room, kind, seat):
    (ana,) = room.admitted(NAMES[0])
    done(room.instructor.start_round(kind, minutes=5))
    room.sit(ana)
    done(room.instructor.freeze(False))
    advance(room, 2 * MINUTE)
    (ben,) = room.admitted(NAMES[1])
    until(lambda: room.row(ben).needs_help == ("Has no seat.",))
    done(room.instructor.seat_latecomers())
    late = room.sit(ben)
    polled(late, lambda: late.status.can_trade)
    assert (late.seat, late.view.now - late.view.setup.start < MINUTE) == (seat, kind == "heats")
    advance(room, 5 * MINUTE)
    until(lambda: ana.results and ben.results)


def test_heats_are_one_seed_and_an_exam_says_so(tmp_path):
    with hosted_class(tmp_path, WITH_ROBOT + "[flow]\n", exam=True, seed=7) as room:
        trainees = room.admitted(*NAMES[:2])
        done(room.instructor.start_round("heats", minutes=1))
        seats = [room.sit(each) for each in trainees]
        assert [(x.policy.mode, x.policy.trainee, x.policy.coach) for x in seats] == [
            ("exam", n, False) for n in NAMES[:2]
        ]
        assert (trainees[0].state.seat.exam, room.instructor.state.round.exam) == (True, True)
        advance(room, MINUTE)
        until(lambda: all(each.results for each in trainees))
    with JournalReader(room.course.journal_path(1, 1)) as hers, JournalReader(room.course.journal_path(1, 2)) as his:
        assert (hers.seed, hers.policy.assistance, list(hers.events())) == (7, EXAM.assistance, list(his.events()))


def test_a_message_stays_until_it_is_read_through_a_restart_too(tmp_path):
    with hosted_class(tmp_path) as room:
        ana, ben = room.admitted(*NAMES[:2])
        done(room.instructor.tell("To all"))
        done(room.instructor.tell("<b>To Ana</b>", 1))
        until(lambda: len(ana.state.messages) == 2 and ben.state.messages)
        done(ben.mark_read(ana.state.messages[0].id))
        done(ana.mark_read(ana.state.messages[0].id))
        done(ben.reply("I am lost"))
    with hosted_class(tmp_path) as room:
        ana, ben = map(room.terminal, NAMES[:2])
        assert [[each.text for each in x.state.messages] for x in (ana, ben)] == [["<b>To Ana</b>"], ["To all"]]
        (reply,) = room.instructor.state.replies
        assert (reply.text, reply.trainee, room.row(ana).unread) == ("I am lost", 2, 1)
        done(room.instructor.mark_read(reply.id))
        assert room.instructor.state.replies == ()


def test_the_class_list_shows_who_needs_help(room):
    ana, ben = room.admitted(*NAMES[:2])
    done(room.instructor.start_round("heats"))
    hers, his = room.sit(ana), room.sit(ben)
    done(room.instructor.freeze(False))
    done(his.say("quote XYZ 50.00x500 50.10x500"))
    done(room.look(until(lambda: room.row(ana).console)).say("sell 2000 XYZ to A id big", "FIRM"))
    polled(his, lambda: "big" in his.view.working)  # every heat gets it
    done(his.say("execute big at 50.01"))
    advance(room, 45 * SECOND)
    for _ in range(3):
        hers.say("execute nothing at 50").result(20)
    done(ana.raise_hand())
    until(lambda: len(room.row(ana).needs_help) == 4 and room.row(ben).total is not None)
    starts = ["Hand raised.", "An order has", "3 commands r", "No two-sided"]
    assert ([sign[:12] for sign in room.row(ana).needs_help], room.row(ben).needs_help) == (starts, ())
    done(room.instructor.lower_hand(1))
    until(lambda: not ana.state.hand_raised)


def test_a_covering_robot_s_trades_are_told_from_the_trainee_s(tmp_path):
    with hosted_class(tmp_path, WITH_ROBOT, cover=0) as room:
        (ana,) = room.admitted(NAMES[0])
        done(room.instructor.start_round("heats"))
        seat = room.sit(ana)
        done(room.instructor.freeze(False))
        console = room.look(room.instructor.state.round.console)
        console.cut("A")
        (floor,) = (each.host.floor for each in room.server.round.floors.values())
        # The class list alone may still be saying this of the time before she sat down.
        until(lambda: "A" not in floor.people and room.row(ana).needs_help == ("A robot is covering.",))
        done(console.say("sell 2000 XYZ to A id robot", "FIRM"))
        until(lambda: "robot" in floor.views.seats["A"].routings)
        advance(room, 2 * MINUTE)
        console.cut("A", False)
        polled(seat, lambda: seat.status.can_trade and seat.view.trades)
        done(console.say("sell 2000 XYZ to A id own", "FIRM"))
        done(seat.say("execute own at 50"))
        seat.poll()
        room.end_round()
        replay = ReplayLink(JournalReader(until(lambda: ana.results)[0].journal), "A")
    replay.seek(replay.reader.last_time)
    for view in (seat.view, replay.view):
        trades = (each for each in view.trades if isinstance(each, ev.Traded))
        assert {(each.order, view.robot_stood_in(each.time)) for each in trades} == {("robot", True), ("own", False)}


def test_a_trainee_who_was_away_at_the_end_gets_a_scorecard_and_a_replay_of_that_seat_alone(tmp_path, monkeypatch):
    monkeypatch.setattr(results, "PART_BYTES", 5000)
    text = (
        CLASS.replace('rulebook = "phlx"', 'rulebook = "phlx"\nseed = 4711')
        + "[flow]\n[scoring]\nprofit = 3\nrisk = 1\n"
    )
    with hosted_class(tmp_path, text) as room:
        ana, ben = room.admitted(*NAMES[:2])
        done(room.instructor.start_round("floor"))
        seats = room.sit(ana), room.sit(ben)
        done(room.instructor.freeze(False))
        done(room.look(room.instructor.state.round.console).say("sell 2000 XYZ to A id hush", "FIRM"))
        done(seats[0].say("execute hush at 49"))
        done(seats[1].say("peg XYZ 0 500"))
        advance(room, 3 * MINUTE)
        for link in (ben, seats[1]):
            link.close()
        room.end_round()
    with hosted_class(tmp_path) as room:
        ben = room.terminal(NAMES[1])
        (result,) = until(lambda: ben.results)
        assert (result.seat, result.grade.total) == ("B", room.course.grades(1)[1].total)
    with JournalReader(result.journal) as copy, JournalReader(room.course.journal_path(1)) as whole:
        assert list(copy.events()) == [event for event in whole.events() if ev.reaches(event, "B")]
        assert {entry.actor for entry in copy.entries()} == {"", "B"}
        assert (copy.seed, copy.heading.text, copy.finished, copy.policy.trainee) == (0, "", True, NAMES[1])
        assert NAMES[0] not in repr([copy.heading, *copy.entries()])
    own, hosts = (read_report(each, robot=False).card("B") for each in (result.journal, room.course.journal_path(1)))
    assert own.points == hosts.points
    with pytest.raises(BadInput, match="only what one seat saw"):
        Floor.branch(result.journal, 0, tmp_path / "again.pace")


def test_a_broker_is_briefed_given_orders_to_work_and_scored(tmp_path):
    with hosted_class(tmp_path, WITH_ROBOT) as room:
        (ana,) = room.admitted(NAMES[0])
        done(room.instructor.start_round("heats", seat="FB", minutes=6))
        seat = room.sit(ana)
        done(room.instructor.freeze(False))
        ((order, _),) = ana.state.seat.orders
        assert "floor broker" in ana.state.seat.briefing
        polled(seat, lambda: any(order.text in getattr(each, "text", "") for each in seat.view.messages))
        done(seat.say(f"{order.side} 500 XYZ to A"))
        advance(room, 3 * MINUTE)
        assert [shares for _, shares in until(lambda: ana.state.seat.orders[1:] and ana.state.seat.orders)] == [500, 0]
        room.end_round()
        assert until(lambda: ana.results)[0].grade.parts["completion"] == pytest.approx(60 * 500 / order.shares, 0.05)


def test_heats_that_were_not_yet_open_when_the_host_stopped_open_after_it(tmp_path):
    with hosted_class(tmp_path) as room:
        trainees = room.admitted(*NAMES)
        done(room.instructor.start_round("heats", seed=9, exam=True))
        until(lambda: all(each.state.seat for each in trainees))
    room.course.journal_path(1, 1).unlink()
    with hosted_class(tmp_path, "title = 'Edited since'\n" + CLASS.replace("title", "briefing")) as room:
        seat = room.sit(room.terminal(NAMES[0]))
        assert (seat.view.setup.title, seat.policy.mode, seat.policy.trainee) == ("A small class", "exam", NAMES[0])
        assert {each.seed for each in room.floors()} == {9}


def test_a_fault_in_one_heat_leaves_the_others_running(room, monkeypatch):
    monkeypatch.setattr(rounds, "GRACE_SECONDS", 0)
    ana, ben = room.admitted(*NAMES[:2])
    done(room.instructor.start_round("heats"))
    hers, his = room.sit(ana), room.sit(ben)
    done(room.instructor.freeze(False))
    monkeypatch.setattr(room.floors()[0], "submit", lambda *_, **__: 1 / 0)
    hers.say("peg XYZ off")
    until(lambda: hers.gave_up and "ZeroDivisionError" in room.instructor.state.round.trouble)
    done(his.say("quote XYZ 50.00x500 50.10x500"))
    room.end_round()
    assert len(room.course.grades(1)) == 2
