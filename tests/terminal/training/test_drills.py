from random import Random

import pytest
from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.commands import Execute, Halt, Its, Quote
from terminal.engine.prices import OTHER, SIGN, on_tick
from terminal.training.allocation_drill import make_question
from terminal.training.drill_run import DrillRun
from terminal.training.lessons import lesson_paths
from terminal.training.post_drill import PostDrill
from terminal.training.progress import ProgressFile
from terminal.training.round_marks import right_move
from terminal.training.skills import FOILS, SKILLS, skills_of, taught
from terminal.training.traps import FLOORS
from terminal.view.advice import next_move
from terminal.view.duties import running_duties
from terminal.view.worth import HEDGE_WITHIN


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


@pytest.fixture
def progress(monkeypatch):
    monkeypatch.setattr(
        ProgressFile, "_save", lambda self: None
    )  # a thousand flushes to disk would be most of the time
    return ProgressFile("Ada")


def send(drill, command):
    drill.link.send(command)
    events = drill.link.poll()
    drill.hear(events)
    return events


def started(progress, rules, seed=1, clock=None, length=0, foils=False):
    drill = PostDrill(DrillRun(progress, rules, seed, lean=False, length=length, foils=foils), 30, clock or Clock())
    drill.go_on()
    return drill


def answer(drill, strategy):
    """Until the question is over. Time runs out on a strategy that has no more to say."""
    events = []
    for _ in range(8):
        if drill.phase == "working" and (move := strategy(drill.link.view, drill.round)):
            events += send(drill, move)
    if drill.phase == "working":
        drill.link.advance(drill.link.until)
        drill.hear(drill.link.poll())
    return events


def blindly(price):
    """Take the oldest order for its own account, or else join the NBBO and lay everything off in New York."""

    def move(view, posed):
        stock, order = view.stock(posed.symbol), next(iter(view.working.values()), None)
        nbbo, held = stock.nbbo, view.position(posed.symbol)
        if order:
            return Execute(order.id, price(stock, order))
        if posed.goal == "quote":
            return Quote(posed.symbol, nbbo.bid, 500, nbbo.offer, 500)
        side = "sell" if held > 0 else "buy"
        return Its(side, abs(held), posed.symbol, stock.away["NYSE"].side(OTHER[side])[0], "NYSE") if held else None

    return move


def improving(ticks):
    return blindly(lambda stock, order: stock.nbbo.side(OTHER[order.side])[0] - SIGN[order.side] * ticks * stock.tick)


BLIND = {
    "nothing": lambda view, posed: None,
    "the NBBO": improving(0),
    "a tick better": improving(1),
    "two ticks better": improving(2),
    "the middle": blindly(lambda stock, order: on_tick(stock.mark, stock.tick, order.side)),
    "the far side": blindly(lambda stock, order: stock.nbbo.side(order.side)[0]),
    "the quote at receipt": blindly(lambda stock, order: order.quote_at_receipt or stock.last_sale.price),
}


@pytest.mark.parametrize("kind", FLOORS)
def test_every_question_is_set_up_cleanly_and_its_own_answer_is_lawful_and_right(progress, kind):
    drill, met = started(progress, skills_of(kind)), set()
    for _ in range(20 * len(skills_of(kind))):
        view = drill.link.view
        assert not view.messages and not view.breaches and set(view.working) == set(drill.round.orders)
        met.add(drill.run.rule)
        events = answer(drill, right_move)
        assert not [event for event in events if isinstance(event, ev.Refusal | ev.Breached)]
        assert drill.phase == "right", (drill.run.rule, drill.verdict)
        drill.go_on()
    assert drill.run.passed and met == set(skills_of(kind))


@pytest.mark.parametrize("strategy", BLIND)
@pytest.mark.parametrize(
    "rules", [*map(skills_of, FLOORS), taught(["manual-execution"])], ids=[*FLOORS, "after the first stage"]
)
def test_no_blind_strategy_comes_near_a_pass(progress, rules, strategy):
    drill = started(progress, rules, length=24)
    while drill.phase != "summary":
        answer(drill, BLIND[strategy])
        assert drill.phase == "right" or (drill.verdict and drill.answer)
        drill.go_on()
    assert not drill.run.passed and drill.run.right <= 15


@pytest.mark.parametrize("rules", [*([rule] for rule in FOILS), ["routine", "moved", "lock"]], ids="+".join)
def test_a_rule_whose_answer_is_the_nbbo_is_not_passed_by_always_typing_it(progress, rules):
    for strategy, passes in ((BLIND["the NBBO"], False), (BLIND["the quote at receipt"], False), (right_move, True)):
        drill = started(progress, rules, length=10, foils=True)
        while drill.phase != "summary":
            answer(drill, strategy)
            drill.go_on()
        assert drill.run.passed == passes and sum(drill.run.asked[rule] for rule in rules) >= 6


def test_a_look_alike_has_been_taught_by_the_time_that_its_rule_has():
    for rule, foils in FOILS.items():
        assert set(foils) <= set(taught([SKILLS[rule].lesson, "manual-execution"])) & set(skills_of(SKILLS[rule].drill))


@pytest.mark.parametrize(
    ("rule", "strategy", "verdicts"),
    [
        ("routine", "a tick better", ["gave away"]),
        ("customer", "the NBBO", ["passed over customer"]),
        ("stop", "the NBBO", ["is stopped at"]),
        ("lock", "a tick better", ["gave away"]),
        ("size", "the NBBO", ["were owed"]),
        ("rival", "the NBBO", ["passed over B", "Priority"]),
        ("short", "the NBBO", ["Short-sale"]),
        ("limit", "the NBBO", ["through the customer's limit"]),
        ("pair", "the NBBO", ["passed over held order"]),
        ("pcoast-pair", "the NBBO", ["passed over held order"]),
        ("stale", "the NBBO", ["past the middle"]),
        ("lean", "the NBBO", ["invites more"]),
        ("firm", "two ticks better", ["Right", "gave away", "past the middle"]),
    ],
)
def test_each_trap_names_its_fault(progress, rule, strategy, verdicts):
    drill = started(progress, [rule])
    for _ in range(6):
        answer(drill, BLIND[strategy])
        assert any(each in drill.verdict for each in verdicts), drill.verdict
        drill.go_on()


def test_the_order_in_hand_must_wait_its_turn(progress):
    drill = started(progress, ["turn"])
    later = drill.link.view.working[drill.round.orders[0]]
    send(drill, Execute(later.id, later.quote_at_receipt))
    assert "229.01" in drill.verdict and len(drill.answer) == 2


def test_an_order_above_the_quotes_size_is_answered_in_two_parts_or_covered_by_its(progress):
    for by_its in (False, True):
        drill = started(progress, ["size"], seed=9720)
        (order,) = drill.link.view.working.values()
        stock, side = drill.link.view.stock(order.symbol), OTHER[order.side]
        price, size = stock.nbbo.side(side)
        assert right_move(drill.link.view, drill.round) == Execute(order.id, price, size)
        send(drill, Its(order.side, size, order.symbol, price, "Boston") if by_its else Execute(order.id, price, size))
        send(drill, Execute(order.id, stock.away["NYSE"].side(side)[0]))
        assert drill.phase == "right"


def test_informed_shares_must_be_laid_off_in_time_and_retail_improved(progress):
    drill, verdicts = started(progress, ["firm"]), {}
    for _ in range(12):
        (order,) = drill.link.view.working.values()
        answer(drill, lambda view, posed: next_move(view, posed.orders[0]))
        verdicts[order.sender == "ALDER"] = drill.verdict, drill.link.now - drill.round.mark.now, len(drill.answer)
        drill.go_on()
    assert "a tick better" in verdicts[True][0] and verdicts[True][2] == 1
    assert "knew more" in verdicts[False][0] and verdicts[False][1:] == (HEDGE_WITHIN - 1, 2)


def test_a_layoff_that_goes_past_flat_or_to_the_worse_market_is_a_miss(progress):
    drill, verdicts = started(progress, ["layoff"]), set()
    for number in range(12):
        move = right_move(drill.link.view, drill.round)
        price = drill.link.view.stock(move.symbol).away["NYSE"].side(OTHER[move.side])[0]
        send(drill, replace(move, shares=2900) if number % 2 else replace(move, market="NYSE", price=price))
        verdicts.add(drill.verdict.partition(":")[0])
        drill.go_on()
    assert verdicts == {"Right", "Lawful, but needless", "Lawful, but costly"}


def test_time_runs_out_even_in_a_halt_and_a_right_answer_leads_on_by_itself(progress):
    clock = Clock()
    drill = started(progress, ["routine"], clock=clock, length=3)

    def wait(seconds):
        for _ in range(seconds * 4):
            clock.now += 0.25
            drill.hear(drill.link.poll())

    send(drill, Halt(drill.round.symbol))
    wait(29)
    assert drill.phase == "working"
    wait(5)
    assert (drill.phase, drill.run.number) == ("wrong", 1) and "Time ran out" in drill.verdict
    drill.go_on()
    for phase in ("working", "summary"):
        answer(drill, right_move)
        wait(2)
        assert (drill.phase, drill.run.number) == (phase, 3)
    assert progress.tally("routine").lately() == [False, True, True] and not drill.run.passed
    assert drill.run.advice == ["Missed: Routine orders (1).", "“Executing by hand” teaches the first of these."]


def test_each_rule_is_taught_by_a_bundled_lesson():
    assert taught([path.stem[3:] for path in lesson_paths()]) == list(SKILLS) and not taught(["first-order"])


def test_allocations_know_firms_own_orders_and_the_newer_reasons_for_manual():
    manual = {make_question("pace-manual", Random(number)).allocation.reason for number in range(80)}
    assert manual >= {"off-pace", "api-out-of-range"}
    passed_over = 0
    for question in (make_question("lock-in", Random(number)) for number in range(60)):
        got = dict(zip(question.claimants, question.shares(), strict=True))
        own = next((each for each in got if each.role == "A firm's own order"), None)
        if own and got[own]:
            assert all(got[each] >= each.shares for each in got if each.price == own.price and each != own)
        passed_over += bool(own and not got[own] and own.price == question.situation.price)
    assert passed_over


def test_a_thousand_allocations_give_every_share_to_a_line_of_the_question():
    rules, decided = skills_of("allocation"), set()
    for number in range(1008):
        question = make_question(rules[number % len(rules)], Random(number))
        shares = question.shares()
        assert sum(shares) == question.situation.shares and len(shares) <= 7
        assert question.accepts(shares, question.price())
        assert not question.accepts([*shares[:-1], shares[-1] + 100], question.price())
        assert question.accepts(shares, question.price() + question.tick) == (not question.price())
        decided |= {step.rule for step in question.allocation.steps}
    assert decided >= {
        "229A(d)", "229A(e)(1)", "229A(e)(2)(A)(i)", "229A(e)(2)(A)(ii)", "229A(e)(2)(B)(i)", "229A(e)(3)(A)(i)",
        "229A(e)(3)(A)(ii)", "229A(e)(3)(B)(ii)", "PCX 5.25(h)", "PCX 5.8(c).03", "119(g)", "PCX 6.75(f)(4)",
        "PCX 6.75(f)(6)",
    }  # fmt: skip


@pytest.mark.parametrize("rule", skills_of("allocation"))
def test_a_seed_gives_the_same_question(rule):
    assert make_question(rule, Random(5)) == make_question(rule, Random(5)) != make_question(rule, Random(6))


@pytest.mark.parametrize("name", FLOORS)
def test_no_duty_counts_down_before_the_first_question(progress, name):
    view = PostDrill(DrillRun(progress, skills_of(name), 1), 30, Clock()).link.view
    assert all(view.stock(symbol).nbbo.bid for symbol in view.symbols)
    assert not list(running_duties(view))
