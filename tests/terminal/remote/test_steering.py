"""What the instructor does to a floor and to its links."""

import time

import pytest

import terminal
from terminal.engine import commands as cmd
from terminal.engine import events as ev
from terminal.engine.clock import SECOND
from terminal.errors import BadInput
from terminal.floor.journal import JournalError, JournalReader
from terminal.floor.policy import EXAM
from tests.support.hosting import CLASS, hear, hosted, polled, until

WITH_ROBOT = CLASS.replace('role = "primary"', 'role = "primary"\nrobot = "careful"')


def report(console, seat):
    return until(lambda: next((each for each in console.seats if each.name == seat), None))


def test_pause_speed_and_step_reach_every_seat(host):
    console, a = host.link(), host.link("A")
    order = host.connect("FIRM").send("sell 300 XYZ")
    polled(a, lambda: order in a.view.working)
    console.step()
    polled(a, lambda: order in a.view.finished)
    assert (a.view.now - a.view.setup.start, a.status.paused) == (30 * SECOND, True)
    console.set_speed(50)
    console.set_paused(False)
    polled(a, lambda: a.view.now > a.view.setup.start + 35 * SECOND)
    console.set_paused(True)
    polled(a, lambda: a.status.paused)
    assert (a.view.now, a.status.speed) == (host.floor.now, 50)


def test_ending_the_floor_ends_each_seat_s_events_and_the_journal(tmp_path):
    with hosted(tmp_path) as host:
        console, a = host.link(), host.connect("A")
        console.end()
        assert list(a.events())
        polled(console, lambda: console.gave_up and console.status.ended)
        assert (console.status.trouble, console.status.can_trade) == ("", False)
        with pytest.raises(terminal.LinkError, match="ended"):
            a.send("peg XYZ off")
    assert JournalReader(host.journal).finished
    with pytest.raises(BadInput, match="has ended"), hosted(tmp_path, resume=True):
        pass


def test_a_message_goes_to_one_seat_or_to_all(host):
    console, a, b = host.link(), host.connect("A"), host.connect("B")
    console.send(cmd.Tell('Mind order #1, "please"', "A"))
    console.send(cmd.Tell("Five minutes left"))

    def told(seat):
        heard = hear(seat, lambda event: "Five" in getattr(event, "text", ""))
        return " ".join(event.text for event in heard if isinstance(event, terminal.Message))

    assert 'Mind order #1, "please"' in told(a)
    assert "Mind" not in told(b)


def test_injections_reach_the_floor_or_say_why_not(host):
    console, a = host.link(), host.link("A")
    order = console.say("sell 1000 XYZ to A", "FIRM").result().order
    assert "nobody else" in console.say(f"execute {order} at 50", "A").result().refusal
    assert "burst" in console.burst("XYZ", 0).result().refusal
    console.set_speed(20)
    console.set_paused(False)
    assert not console.burst("XYZ", 4, "A").result().refusal
    polled(a, lambda: len(a.view.orders) + len(a.view.finished) == 5)
    console.news("XYZ", 4)
    polled(a, lambda: a.view.stock("XYZ").nbbo.bid >= 52_000_000)
    console.lock("XYZ", 600)
    polled(a, lambda: a.view.stock("XYZ").state == "locked")
    inputs = [each for each in JournalReader(host.journal).entries() if each.is_input and each.actor]
    assert [(each.actor, type(each.command or each.note).__name__) for each in inputs] == [
        ("OFFICIAL", "SeatTaken"), ("A", "SeatTaken"), ("FIRM", "NewOrder"),
        ("OFFICIAL", "Burst"), ("OFFICIAL", "Burst"), ("OFFICIAL", "News"), ("OFFICIAL", "Lock"),
    ]  # fmt: skip


def test_the_roll_shows_how_each_seat_stands(host):
    console, a, firm = host.link(), host.connect("A"), host.connect("FIRM")
    firm.send("sell 1000 XYZ")
    a.send(f"execute {firm.send('sell 2000 XYZ')} at 49.90")
    until(lambda: report(console, "A").breaches)
    seen = report(console, "A")
    assert (seen.holder, seen.waiting, seen.oldest) == ("person", 1, host.floor.setup.start)
    assert (seen.positions, seen.profit, seen.breaches) == ((("XYZ", 2000),), 300_000_000, 1)
    assert report(console, "B").holder == "nobody"


def test_a_robot_hands_over_to_a_person_and_covers_a_dropped_link(tmp_path):
    with hosted(tmp_path, WITH_ROBOT, cover=1, paused=False, speed=20) as host:
        console, firm = host.link(), host.connect("FIRM")
        assert report(console, "A").holder == "robot"
        a = host.link("A")
        order = firm.send("sell 2000 XYZ")
        host.call(lambda: host.floor.advance(host.floor.now + 120 * SECOND))
        assert order in host.floor.views.seats["A"].working
        console.cut("A")
        until(lambda: report(console, "A").holder == "dropped")
        hear(firm, lambda event: isinstance(event, terminal.Order) and event.status == "filled")
        until(lambda: report(console, "A").holder == "robot")
        console.cut("A", False)
        polled(a, lambda: order in a.view.finished)
        assert "A" in host.floor.people


def test_a_slowed_link_is_late_and_shows_it(host):
    console, a = host.link(), host.link("A")
    console.slow("A", 300)
    until(lambda: report(console, "A").lag_ms)
    started = time.monotonic()
    a.say("peg XYZ off").result()
    assert time.monotonic() - started >= 0.28
    until(lambda: a.status.delay_ms >= 280)


def test_a_full_disk_pauses_the_floor_and_holds_the_acknowledgement(host, monkeypatch):
    firm, commit = host.link("FIRM"), host.floor.commit

    def full(force=False):
        if host.floor.views.seats["FIRM"].orders:
            raise JournalError("the disk is full")
        return commit(force=force)

    monkeypatch.setattr(host.floor, "commit", full)
    answer = firm.say("buy 100 XYZ at 49")
    polled(firm, lambda: "the disk is full" in firm.status.trouble)
    assert not answer.done()
    assert not firm.view.orders
    monkeypatch.setattr(host.floor, "commit", commit)
    order = answer.result(20).order
    polled(firm, lambda: order in firm.view.orders and not firm.status.trouble)


def test_at_the_end_a_specialist_gets_its_own_score_and_no_other(host):
    console, a, firm = host.link(), host.link("A"), host.link("FIRM")
    console.end()
    until(lambda: all(link.gave_up for link in (console, a, firm)))
    seen = [sorted(each.seat for each in link._channel.ranking.standings) for link in (console, a, firm)]
    assert seen == [["A", "B"], ["A"], []]


def test_a_resumed_host_has_the_ranking_and_the_record_from_before(tmp_path):
    def host_info(host):
        console = host.link()
        console.ask_ranking()
        until(lambda: console.ranking.standings)
        return console.ranking, console.exclusions

    with hosted(tmp_path) as host:
        host.connect("B").send(f"execute {host.connect('FIRM').send('sell 1000 XYZ to B')} at 50.01")
        for actor, line in (("BSE", "quote XYZ 50x100 51x100 not-firm"), ("", "exclude BSE because it is stuck")):
            assert not host.link().say(line, actor).result().refusal
        before = host_info(host)
    assert ({each.seat: each.profit for each in before[0].standings}, len(before[1])) == ({"A": 0, "B": 40_000_000}, 1)
    with hosted(tmp_path, resume=True) as host:
        assert host_info(host) == before


def test_an_applicant_with_no_stock_has_no_seat_and_no_rank(tmp_path):
    with hosted(tmp_path, CLASS + '[[specialist]]\nname = "NEW"\nrole = "competing"\nsymbols = []\n') as host:
        console = host.link()
        console.ask_ranking()
        assert [each.seat for each in until(lambda: console.ranking.standings)] == ["A", "B"]
        assert "NEW" not in console.host_info.invites


def test_a_robot_holds_every_post_of_a_generated_floor_and_none_of_a_scripted_one(tmp_path, host):
    assert not any(each.robot for each in host.floor.setup.specialists)
    (folder := tmp_path / "generated").mkdir()
    for resume in (False, True):
        with hosted(folder, CLASS + "[flow]\n", resume=resume) as generated:
            console = generated.link()
            assert [report(console, seat).holder for seat in "AB"] == ["robot", "robot"]
            order = generated.connect("FIRM").send("sell 2000 XYZ to A aon")
            generated.call(lambda floor=generated.floor: floor.advance(floor.now + 120 * SECOND))
            assert generated.floor.views.seats["FIRM"].finished[order].status == "filled"


def test_a_seat_that_is_cut_off_at_the_end_is_told_and_gets_its_score(host):
    console, a = host.link(), host.link("A")
    console.cut("A")
    until(lambda: report(console, "A").holder == "dropped")
    console.end()
    polled(a, lambda: a.gave_up and a.status.ended)
    assert (a._channel.failure.cause, a.score.seat) == ("ended", "A")


def test_an_exam_keeps_a_seat_s_breaches_at_the_host_until_the_end(tmp_path):
    def breaches(events):
        return [event.order for event in events if isinstance(event, ev.Breached)]

    with hosted(tmp_path, exam=True) as host:
        console, look, a, firm = host.link(), host.link(watch="A"), host.link("A"), host.connect("FIRM")
        order = firm.send("sell 2000 XYZ")
        a.say(f"execute {order} at 49.90").result()
        polled(look, lambda: look.view.breaches)
        heard = a.poll()
        for cut in (True, False):
            console.cut("A", cut)
            heard += polled(a, lambda cut=cut: a.status.connected != cut)
        assert breaches(heard + a.poll() + a.view.snapshot()) == []
        assert (a.policy, console.policy) == (EXAM, EXAM.after_the_end())
        console.end()
        assert breaches(polled(a, lambda: a.status.ended)) == breaches(a.view.breaches) == [order]
        polled(look, lambda: look.status.ended)
        assert breaches(look.view.breaches) == [order]
