"""An instructor's injections in heats."""

from terminal.engine import commands as cmd
from terminal.engine.clock import SECOND
from terminal.floor.journal import JournalReader
from tests.support.classes import NAMES, done, hosted_class
from tests.support.hosting import until


def injected(room, trainee):
    with JournalReader(room.course.journal_path(1, trainee)) as reader:
        return [(each.time, type(each.command)) for each in reader.inputs if each.command]


def test_each_reaches_every_heat_at_one_floor_time_through_a_restart_and_for_a_latecomer(tmp_path):
    with hosted_class(tmp_path) as room:
        ana, ben = room.admitted(*NAMES[:2])
        done(room.instructor.start_round("heats"))
        room.sit(ana), room.sit(ben)
        start = room.floors()[0].now
        room.call(lambda: room.floors()[1].advance(start + 7 * SECOND))
        console = room.look(until(lambda: room.row(ana).console))  # of the heat that is behind
        assert console.say("open XYZ 50.00").result(20).refusal
        for answer in (console.news("XYZ", -3), console.lock("XYZ", 5), console.burst("XYZ", 4)):
            done(answer)
        done(console.say("tell all Mind the news"))
        assert injected(room, 1) == []
    with hosted_class(tmp_path) as room:
        trainees = [room.terminal(name) for name in NAMES[:2]] + room.admitted(NAMES[2])
        done(room.instructor.seat_latecomers())
        for each in trainees:
            room.sit(each)
        done(room.instructor.set_speed(100))
        done(room.instructor.freeze(False))
        until(lambda: all(each.now > start + 8 * SECOND for each in room.floors()))
        room.end_round()
        expected = [(start + 7 * SECOND, kind) for kind in (cmd.News, cmd.Lock, cmd.Burst, cmd.Tell)]
        assert [injected(room, each)[-4:] for each in (1, 2, 3)] == [expected] * 3
        assert [len(injected(room, each)) for each in (1, 3)] == [4, 4]


def test_heats_freeze_at_one_floor_time_and_none_is_injected_once_one_has_ended(room):
    ana, ben = room.admitted(*NAMES[:2])
    done(room.instructor.start_round("heats"))
    room.sit(ana), room.sit(ben)
    done(room.instructor.freeze(False))
    room.call(lambda: (first := room.floors()[0]).advance(first.now + SECOND // 5))
    done(room.instructor.freeze(True))
    assert len({each.now for each in room.floors()}) == 1
    room.call(room.floors()[1].end)
    until(lambda: len(room.floors()) == 1)
    assert "have ended" in room.look(until(lambda: room.row(ana).console)).news("XYZ", 1).result(20).refusal
