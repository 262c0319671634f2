"""The review of a floor's decisions, its puzzles, and the coach's agreement with it."""

from pathlib import Path

import pytest

from terminal.engine import events as ev
from terminal.engine.clock import MINUTE
from terminal.engine.prices import DOLLAR
from terminal.errors import BadInput
from terminal.floor.floor import Floor
from terminal.floor.journal import JournalReader
from terminal.floor.seat_copy import write_seat_copies
from terminal.review.decisions.puzzle import puzzles_of, read_puzzle
from terminal.review.decisions.reading import read_review
from terminal.review.decisions.retry import RetryLink, answer_to
from terminal.review.decisions.wording import fault_text, line_of, luck_text, played_text
from terminal.review.report import read_report
from terminal.scenario.language import read_command
from terminal.scenario.loading import load
from terminal.training.coach import Coach, earlier_notes
from terminal.view.seat import SeatView
from tests.support.planting import play_with_slips, unlawful, unsolvable, was_found
from tests.support.reviews import journal_of, shortened, with_characters

OPEN = "09:45:00 NYSE quote XYZ 50.00x10000 50.10x10000\n09:45:00 A peg XYZ 0.00 300\n"
RETAIL, FAST = "09:45:10 RETAIL sell 800 XYZ id o1\n", "09:45:10 FAST sell 800 XYZ id o1\n"
TAKEN = FAST + "09:45:12 A execute o1 at 50.00\n"
LAID_OFF = "09:45:14 A its sell 800 XYZ at 50.00 to NYSE\n"
LATER = "09:47:00 NYSE quote XYZ 50.00x9000 50.10x9000\n"


def reviewed(folder, script):
    folder.mkdir(exist_ok=True)
    return read_review(journal_of(folder, with_characters(OPEN + script + LATER)), "A")


def puzzle_of(folder, script):
    review = reviewed(folder, script)
    return read_puzzle(next(puzzles_of(review, review.mistakes)).text)


def tried(puzzle, *lines):
    link = RetryLink(puzzle)
    for line in lines:
        assert link.attempt is None
        link.send(read_command(line, puzzle.setup, "A"))
    return link


POOR = {
    "a tick withheld": (
        RETAIL + "09:45:12 A execute o1 at 50.00\n",
        "inaccuracy", "execute o1 at 50.00", "execute o1 at 50.01", 8, "would still have paid"),
    "too generous": (
        FAST + "09:45:12 A execute o1 at 50.03\n" + LAID_OFF,
        "mistake", "execute o1 at 50.03", "execute o1 at 50.00", 24, "an order that knew more"),
    "a generous stop": (
        FAST + "09:45:11 A stop o1 at 50.10\n09:45:12 A execute o1 at 50.10\n" + LAID_OFF,
        "blunder", "stop o1 at 50.10", "execute o1 at 50.00", 80, "would have done"),
    "a trade-through": (
        RETAIL + "09:45:12 A execute o1 at 49.98\n",
        "blunder", "execute o1 at 49.98", "execute o1 at 50.01", 24, "worse than the NBBO"),
    "an order left": (
        RETAIL + "09:45:40 A execute o1 at 50.01\n",
        "mistake", "left order o1 waiting", "execute o1 at 50.01", 0, "waited 0:30"),
    "informed shares kept": (
        TAKEN, "mistake", "did not lay off XYZ", "its sell 800 XYZ at 50.00 to NYSE", 40, "Laying off at once"),
    "a dear layoff": (
        TAKEN + "09:45:14 A layoff sell 800 XYZ at 49.99 on NYSE\n",
        "inaccuracy", "layoff sell 800 XYZ at 49.99 on NYSE", "its sell 800 XYZ at 50.00 to NYSE", 8, "$8.00 lost"),
    "a needless layoff": (
        "09:45:14 A layoff sell 400 XYZ at 50.00 on NYSE\n",
        "mistake", "layoff sell 400 XYZ at 50.00 on NYSE", "send nothing", 20, "no risk"),
    "a quote behind": (
        "09:45:10 A peg XYZ 0.05 300\n09:45:50 A peg XYZ 0.00 300\n",
        "inaccuracy", "peg XYZ 0.05 300", "peg XYZ 0.00 300", 0, "behind the best"),
    "a bid past the middle": (
        "09:45:10 A quote XYZ 50.09x500 50.10x500\n09:45:12 A peg XYZ 0.00 300\n",
        "mistake", "quote XYZ 50.09x500 50.10x500", "peg XYZ 0.00 300", 36.25, "past the middle"),
}  # fmt: skip


@pytest.mark.parametrize("name", POOR)
def test_a_poor_decision_has_its_grade_the_better_command_its_worth_and_why(tmp_path, name):
    script, grade, played, better, money, why = POOR[name]
    review = reviewed(tmp_path, script)
    (found,) = review.mistakes
    said = (played_text(found, review.setup), line_of(found.better, review.setup, "XYZ"))
    assert (found.grade, *said, found.money) == (grade, played, better, money * DOLLAR)
    assert why in fault_text(found) and found.reason
    assert not unlawful(review) and not unsolvable(review)


def test_the_robots_move_is_best_and_another_harmless_one_good(tmp_path):
    review = reviewed(tmp_path, FAST + "09:45:11 A stop o1 at 50.00\n09:45:12 A execute o1 at 50.00\n" + LAID_OFF)
    assert [each.grade for each in review.decisions] == ["best", "good", "best", "best"]
    assert review.accuracy == 97.5


def test_what_the_price_did_next_is_luck_and_changes_no_grade(tmp_path):
    move = RETAIL + "09:45:12 A execute o1 at 50.01\n09:45:30 NYSE quote XYZ {}x10000 {}x10000\n"
    won, lost = (
        reviewed(tmp_path / name, move.format(*prices)).decisions[1]
        for name, prices in (("up", ("50.50", "50.60")), ("down", ("49.50", "49.60")))
    )
    assert won.grade == lost.grade == "best"
    assert (won.luck.money, lost.luck.money) == (400 * DOLLAR, -400 * DOLLAR)
    assert luck_text(lost, 10_000) == "In the next minute XYZ fell 0.50: -$400.00 on the 800 that you bought."


def test_the_floors_luck_leaves_out_shares_that_were_laid_off_whoever_filled_them(tmp_path):
    script = "09:45:02 FAST sell 300 XYZ\n09:45:35 A its sell 300 XYZ at 50.00 to NYSE\n"
    review = reviewed(tmp_path, script + "09:45:50 NYSE quote XYZ 49.50x10000 49.60x10000\n")
    assert review.decisions[-1].luck.money == 150 * DOLLAR and review.luck == 0


def test_honouring_a_generous_stop_is_the_answer_to_going_beyond_it(tmp_path):
    review = reviewed(tmp_path, FAST + "09:45:11 A stop o1 at 50.10\n09:45:12 A execute o1 at 50.15\n" + LAID_OFF)
    assert [answer_to(each).grade for each in puzzles_of(review, review.mistakes)] == ["best", "best"]


def test_two_commands_in_one_instant_are_graded_apart(tmp_path):
    both = "09:45:14 A layoff sell 400 XYZ at 50.00 on NYSE\n09:45:14 A layoff sell 400 XYZ at 49.90 on NYSE\n"
    review = reviewed(tmp_path, TAKEN + both)
    assert [each.grade for each in review.decisions if each.kind == "layoff"] == ["good", "mistake"]
    assert next(puzzles_of(review, review.mistakes)).situation == "You are long 400 XYZ."


def test_a_commitment_that_ran_out_is_left_undone(tmp_path):
    review = reviewed(
        tmp_path, "09:45:05 FIRM buy 300 XYZ at 50.02 id b1\n09:45:10 NYSE commit sell 300 XYZ at 50.02\n"
    )
    (found,) = review.mistakes
    assert found.kind == "undone" and "ran out" in fault_text(found) and found.better.party == "b1"


def test_what_a_robot_did_before_the_person_sat_down_is_not_theirs(tmp_path):
    scenario = shortened(load("first-day"), 4 * MINUTE, "careless")
    floor = Floor(scenario, journal=tmp_path / "late.pace")
    floor.advance(sat := floor.now + 3 * MINUTE)
    assert floor.views.seats["A"].breaches
    floor.take_seat("A")
    floor.run()
    floor.close()
    decisions = read_review(tmp_path / "late.pace").decisions
    assert decisions and all(each.time >= sat and each.kind == "undone" for each in decisions)


@pytest.fixture(scope="module", params=["first-day", "two-cities"])
def slips(request, tmp_path_factory):
    scenario, folder = shortened(load(request.param), 8 * MINUTE), tmp_path_factory.mktemp("slips")
    planted = play_with_slips(scenario, 3, folder / "slips.pace", rate=0.4)
    return scenario, planted, read_review(folder / "slips.pace")


def test_planted_mistakes_are_found_and_each_better_command_is_lawful(slips):
    _, planted, review = slips
    assert len({each.kind for each in planted}) >= 4
    assert sum(was_found(each, review) for each in planted) >= 0.9 * len(planted)
    assert not unlawful(review) and not unsolvable(review)


def test_the_careful_robot_is_seldom_faulted(slips, tmp_path):
    review = read_review(journal_of(tmp_path, slips[0], seed=3), slips[0].seat)
    assert len(review.decisions) > 20 and len(review.mistakes) <= 0.05 * len(review.decisions)


def test_its_points_are_the_scorecards(slips):
    review = slips[2]
    card = read_report(review.journal, robot=False).card(review.seat)
    worst = max((each for each in card.moments if each.order), key=lambda each: each.points)
    reviewed_points = sum(each.points for each in review.decisions if each.subject.order == worst.order)
    # The review leaves out a wait that is too short to be an inaccuracy.
    assert reviewed_points == pytest.approx(worst.points, abs=0.1) and worst.points > 1
    assert card.total + sum(each.points for each in review.decisions) <= 100.1


def test_a_trainees_own_copy_gives_the_same_review_and_its_puzzles_play(slips, tmp_path):
    review, copy = slips[2], tmp_path / "copy.pace"
    write_seat_copies(review.journal, {review.seat: copy})
    own = read_review(copy)
    assert [(each.time, each.grade, each.better) for each in own.decisions] == [
        (each.time, each.grade, each.better) for each in review.decisions
    ]
    assert answer_to(next(puzzles_of(own, own.mistakes))).grade == "best"
    rival = next(each.name for each in review.setup.specialists if each.name != review.seat)
    with pytest.raises(BadInput, match="holds only what"):
        read_review(copy, rival)


def test_the_coach_gives_each_execution_the_reviews_grade(slips):
    review = slips[2]
    rated = {(note.time, note.order): note.rating for note in earlier_notes(review.journal, review.seat)}
    executions = [each for each in review.decisions if type(each.played).__name__ == "Execute"]
    stopped = {each.subject.order for each in review.decisions if type(each.played).__name__ == "Stop"}
    last = {(each.time, each.subject.order): each.grade for each in executions if each.subject.order not in stopped}
    assert len(last) > 5 and {key: rated[key] for key in last} == last


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("a tick withheld", "Lawful, but an inaccuracy. RETAIL's order o1"),
        ("too generous", "Better: execute o1 at 50.00"),
        ("a generous stop", "Guaranteed 50.10 when 50.00 would have done"),
        ("informed shares kept", "Left undone. Kept 800 XYZ"),
        ("a needless layoff", "Better: send nothing"),
        ("a quote behind", "Better: peg XYZ 0.00 300"),
        ("an order left", "Order o1 has waited too long."),
    ],
)
def test_the_live_coach_speaks_of_quality(tmp_path, name, words):
    with JournalReader(reviewed(tmp_path, POOR[name][0]).journal) as reader:
        view, entries = SeatView(reader.setup, "A"), list(reader.entries())
    coach, notes = Coach(view, rates=True), []
    for now in range(view.now, view.now + 2 * MINUTE, MINUTE // 60):
        view.board.now = now
        due = [event for entry in entries if now - MINUTE // 60 < entry.time <= now for event in entry.events]
        notes += coach.hear(view, [event for event in due if ev.reaches(event, "A")])
    (note,) = (each for each in notes if each.grade != "right")
    assert words in note.line


@pytest.mark.parametrize(
    ("name", "lines", "grade"),
    [
        ("a tick withheld", ["execute o1 at 50.01"], "best"),
        ("a tick withheld", ["execute o1 at 50.00"], "inaccuracy"),
        ("a tick withheld", ["execute o1 at 49.90"], "blunder"),
        ("a tick withheld", ["execute o1 at 50.09"], "mistake"),
        ("a tick withheld", ["execute o1 100 at 50.01", "execute o1 at 50.01"], "good"),
        ("a tick withheld", ["execute o1 100 at 50.01", "execute o1 at 50.00"], "inaccuracy"),
        ("too generous", ["stop o1 at 50.05"], "mistake"),
        ("informed shares kept", ["layoff sell 800 XYZ at 50.00 on NYSE"], "best"),
        ("informed shares kept", ["layoff sell 800 XYZ at 49.90 on NYSE"], "blunder"),
        ("informed shares kept", ["layoff sell 2000 XYZ at 50.00 on NYSE"], "mistake"),
        ("a needless layoff", ["layoff sell 400 XYZ at 50.00 on NYSE"], "mistake"),
        ("a quote behind", ["peg XYZ 0.05 300"], "mistake"),
        ("a quote behind", ["quote XYZ 50.00x500 50.10x500"], "good"),
    ],
)
def test_a_second_attempt_is_judged_as_the_first_was(tmp_path, name, lines, grade):
    assert tried(puzzle_of(tmp_path, POOR[name][0]), *lines).attempt.grade == grade


@pytest.mark.parametrize(
    ("name", "lines", "grade"),
    [
        ("a needless layoff", [], "best"),
        ("a quote behind", [], "best"),
        ("an order left", [], "inaccuracy"),
        ("an order left", ["peg XYZ 0.00 500"], "inaccuracy"),
        ("a dear layoff", ["peg XYZ 0.00 500"], "mistake"),
        ("an order left", ["execute o1 100 at 50.01"], "inaccuracy"),
        ("informed shares kept", [], "mistake"),
        ("informed shares kept", ["layoff sell 600 XYZ at 50.00 on NYSE"], "inaccuracy"),
    ],
)
def test_leaving_it_is_an_answer_too(tmp_path, name, lines, grade):
    link = tried(puzzle_of(tmp_path, POOR[name][0]), *lines)
    assert link.attempt is None
    link.finish()
    assert link.attempt.grade == grade


def test_a_refusal_is_no_attempt_and_a_puzzle_outlives_its_journal(tmp_path):
    puzzle = puzzle_of(tmp_path, POOR["a tick withheld"][0])
    (tmp_path / "floor.pace").unlink()
    link = tried(puzzle, "execute o1 9000 at 50.01", "execute o1 at 50.01")
    assert isinstance(link.poll()[0], ev.Refusal) and link.attempt.grade == "best" and link.view.position("XYZ") == 800
    link.start_over()
    assert link.view.position("XYZ") == 0 and link.attempt is None and "50.01" not in puzzle.situation


def test_a_puzzle_of_format_1_plays():
    puzzle = read_puzzle((Path(__file__).parent / "puzzle-1.txt").read_text())
    assert (puzzle.first.lines, answer_to(puzzle).lines) == (("execute o1 at 50.00",), ("execute o1 at 50.01",))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "not a puzzle"), ("pace-puzzle 2\nAAAA", "newer release"), ("pace-puzzle 1\nAAAA", "damaged"),
     ("pace-puzzle 1\né", "damaged")],
)  # fmt: skip
def test_what_is_no_puzzle_is_named(text, cause):
    with pytest.raises(BadInput, match=cause):
        read_puzzle(text)
