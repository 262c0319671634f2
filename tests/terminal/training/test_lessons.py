import re
from pathlib import Path
from random import Random

import pytest
from click.testing import CliRunner

from terminal.cli.scenarios import check
from terminal.engine import events as ev
from terminal.engine.clock import MINUTE
from terminal.engine.commands import Book, Call, Execute, Halt, Quote, Stop, ToManual
from terminal.engine.judging import judge
from terminal.engine.prices import CENT, DOLLAR, decimal
from terminal.errors import BadInput
from terminal.training.lesson_heads import bundled_lesson
from terminal.training.lessons import lesson_paths, own_folder, read_lesson
from terminal.training.tutor import Tutor, rehearse
from terminal.view.advice import context_of, next_move
from terminal.view.crowd import waivable
from terminal.view.layoffs import best_layoff
from terminal.view.mark_outs import firm_records
from terminal.view.opening import opening_at, opening_price
from tests.support.scripts import ROOT, scenario_text

SAMPLE = Path(__file__).parent / "samples" / "lesson-1.toml"
HEAD = 'lesson = 1\ntitle = "Mine"\n[[step]]\nsay = "Hello"\n'  # four lines
ASKING = HEAD.replace("= 1", "= 2") + 'task = "Which?"\n'


def opened(path):
    lesson = read_lesson(path)
    rehearse(lesson)
    return lesson


def written(folder, text, encoding="utf-8"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "mine.toml").write_bytes(text.encode(encoding))
    return folder / "mine.toml"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_format_1_opens_however_it_was_saved_and_is_listed_last(encoding):
    path = written(own_folder(), SAMPLE.read_text(encoding="utf-8").replace("\n", "\r\n"), encoding)
    lesson = opened(path)
    assert lesson_paths()[-1] == path and lesson.name == "own/mine"
    assert [(step.waits, step.runs) for step in lesson.steps] == [(1, 0), (1, 0), (1, 1), (0, 1)]


def test_format_2_asks_a_question_and_takes_the_aids_away():
    tutor = Tutor(opened(SAMPLE.with_name("lesson-2.toml")))
    tutor.choose(1)
    assert (tutor.phase, tutor.response) == ("wrong", "Not “50.10”. A seller meets the bid.")
    tutor.go_on()
    tutor.choose(2)
    assert tutor.phase == "right"
    tutor.go_on()
    assert tutor.link.policy.assistance == "unaided" and not tutor.shown
    tutor.back()
    tutor.show_me()
    assert tutor.response == "The answer: 50.00." and tutor.shown


@pytest.mark.parametrize(
    ("name", "old", "new", "status", "said"),
    [
        ("lesson-1", "", "", 0, "(a lesson of 4 steps)"),
        ("demo-1", "", "", 0, "(a demonstration of 2 steps)"),
        ("lesson-1", 'pick = "1"', 'pick = "7"', 2, "line 16: order 7 is not in one of A's windows"),
        ("lesson-1", "lesson = 1", "", 2, "a lesson begins with"),
        ("demo-1", "execute 1 at", "execute 2 at", 2, "line 16: the floor refuses this"),
    ],
)
def test_pace_check_plays_it_through(tmp_path, name, old, new, status, said):
    path = written(tmp_path, SAMPLE.with_name(f"{name}.toml").read_text(encoding="utf-8").replace(old, new), "utf-16")
    result = CliRunner().invoke(check, [str(path)])
    assert result.exit_code == status and said in result.output


def test_the_lesson_in_the_manual_works(tmp_path):
    (text,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / "lessons.md").read_text(encoding="utf-8"), re.DOTALL)
    assert len(opened(written(tmp_path, text)).steps) > 1


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("format = 1", 1, "begins with the line: lesson = 2"),
        ("# mine\nlesson = 3\nnovel = 1", 2, "newer release"),
        ('lesson = 1\ntitle = "Mine"', 1, "at least one [[step]]"),
        ('lesson = 1\nfloor = "gone.toml"', 2, "no such file"),
        ('lesson = 1\nseat = "Z"', 2, "a specialist on this floor"),
        ("lesson = 1\nstart = 08:00:00", 2, "runs from 10:00:00"),
        (HEAD + 'pont = "book"', 5, "point"),
        (HEAD + 'point = "boook"', 5, "book"),
        (HEAD + 'task = "unclosed', 5, "closing quote"),
        (HEAD + f'done = "{"x" * 1001}"', 5, "limit of 1,000"),
        (HEAD + 'handle = "1"', 5, "needs a 'task'"),
        (HEAD + 'task = "t"\nhandle = "1"\nwatch = 3', 7, "waits for one thing"),
        (HEAD + 'task = "t"\nexpect = "exekute 1 at 50"', 6, "exekute"),
        (HEAD + 'play = """\n# fine\nALDER sell 100 XYZ\nNOBODY sell 100 XYZ\n"""', 8, "NOBODY"),
        (HEAD + 'play = """\nALDER sell lots XYZ\n"""', 6, "lots"),
        (HEAD + 'play = "+soon ALDER sell 100 XYZ"', 5, "soon"),
        (HEAD + 'play = "+5 ALDER sell 100 XYZ"', 5, "needs a task or watch"),
        (HEAD + 'play = "+5 ALDER sell 100 XYZ"\nwatch = 2', 6, "ends before"),
        (HEAD + 'task = "t"\npick = "1"\nlink_down = true', 7, "cannot act"),
        (HEAD + 'ticket = "book 1"', 5, "execute command"),
        (HEAD + 'play = """\nALDER sell 100 XYZ\nALDER cancel 77\n"""', 7, "the floor refuses this"),
        (HEAD + 'play = "ALDER sell 100 XYZ at 50 id 1"\ntask = "t"\nhandle = "1"', 7, "not in one of A's windows"),
        (HEAD + 'play = "ALDER sell 900 XYZ id 1"\ntask = "t"\nexpect = "execute 1 at 49"', 7, "trade-through breach"),
        (HEAD.replace("[[", 'floor = "pacific-classroom"\n[[') + 'point = "oew"', 6, "a panel on this floor"),
        (HEAD + 'point = "firms"', 5, "a panel on this floor"),
        (HEAD + 'task = "t"\nchoices = ["a", "b"]\nanswer = 1', 6, "lesson = 2"),
        (ASKING + 'choices = ["a", "b"]', 6, "from 1 to 2"),
        (ASKING + 'choices = ["a", "b"]\nanswer = 3', 7, "from 1 to 2"),
        (ASKING + 'choices = ["a", "a"]\nanswer = 1', 6, "all different"),
        (ASKING + 'choices = ["a", "b", "c", "d", "e"]\nanswer = 1', 6, "4"),
        (ASKING + 'choices = ["a", "b"]\nanswer = 1\nlive = true', 6, "stands still"),
        (ASKING + "answer = 1", 6, "goes with 'choices'"),
    ],
    ids=range(32),
)
def test_a_fault_is_named_with_its_file_and_line(tmp_path, text, line, cause):
    path = written(tmp_path, text)
    with pytest.raises(BadInput) as caught:
        opened(path)
    assert (caught.value.file, caught.value.line) == (str(path), line)
    assert cause in caught.value.cause


def test_a_lesson_may_bring_a_floor_with_robots_and_winding_back_repeats_it(tmp_path):
    (tmp_path / "floor.toml").write_text(scenario_text(B='robot = "steady"', more="[flow]"), encoding="utf-8")
    text = HEAD.replace("[[", 'floor = "floor.toml"\n[[') + "watch = 20\n" + '[[step]]\nsay = "Look"'
    tutor = Tutor(opened(written(tmp_path, text)))
    tutor.show_me()
    tutor.go_on()
    tutor.link.poll()
    before = tutor.link.view.snapshot()
    tutor.again()
    assert tutor.link.view.snapshot() == before and "B" in tutor.link.view.stock("XYZ").quotes


def test_an_answer_that_upsets_a_later_step_does_not_strand_the_trainee(tmp_path):
    steps = 'task = "t"\nexpect = "quote 50x500 50.1x500"\nany_size = true\n[[step]]\nsay = "s"\ntask = "t"\n'
    tutor = Tutor(opened(written(tmp_path, HEAD + steps + 'play = "ALDER sell 900 XYZ id 1"\nhandle = "1"')))
    tutor.link.send(Quote("XYZ", 50_000_000, 5000, 50_100_000, 5000))  # so large that the order is automatic
    for _ in range(2):
        tutor.hear(tutor.link.poll())
        assert tutor.phase == "right"
        tutor.go_on()
    assert tutor.phase == "finished"


@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
def test_whatever_a_trainee_does_the_lesson_can_be_finished(path):
    rng, now = Random(path.stem), [0.0]
    tutor = Tutor(read_lesson(path), lambda: now[0])

    def blunder():
        view = tutor.link.view
        stock, order = view.stock("XYZ"), rng.choice([*view.working, *view.shadows, "none"])
        price, shares = stock.nbbo.bid + rng.randint(-2, 11) * stock.tick, rng.choice((0, 100, 500))
        commands = (Execute(order, price, shares), Stop(order, price), Call(order, shares, price), Book(order))
        tutor.link.send(rng.choice((*commands, ToManual(order), Halt("XYZ"))))

    for _ in range(400):
        rng.choices((blunder, tutor.go_on, tutor.again, tutor.back, tutor.show_me), (60, 25, 2, 2, 4))[0]()
        now[0] += 0.25
        tutor.hear(tutor.link.poll())
    for _ in range(2 * len(tutor.lesson.steps)):
        if tutor.phase not in ("read", "right", "finished"):
            tutor.show_me()
        tutor.go_on()
    assert tutor.phase == "finished"


# What the text of each step that is only watched says has happened.
TOLD = {
    "A small order": ["A 101 300 50.00 auto"],
    "If you do nothing": ["A 201 300 50.00 timer"],
    "The machine knows": ["401 402 300 50.00 book"],
    "Two posts, one stock": ["B 501 300 50.00 auto"],
    "A better quote takes your order": ["B 502 500 50.00 auto", "A 502 300 50.00 auto"],
    "Within your level": ["A 503 500 50.00 auto"],
    "directed-orders: The same order again": ["B 505 500 50.00 auto", "A 505 1500 50.00 auto"],
    "See it work": ["A 601 500 50.03 api"],
    "When your rival has it": ["B 603 500 50.03 api"],
    "api-and-step-up: The same order again": ["A 604 500 50.03 step-up"],
    "B agrees": ["A 703 400 50.10 auto"],
    "When the locked quote is yours": ["Your bid of 50.05"],
    "A small one, left alone": ["A 802 400 50.00 auto"],
    "A large one, left alone": ["803 cancelled"],
    "B's turn to choose": ["500 50.00 auto"],
    "B answers": ["A 901 500 50.00 manual", "B 901 1500 50.00 manual"],
    "Your due": ["LA 1003 500 20.00 locked-in", "SF 1003 300 20.00 manual"],
    "Trading uses it up": ["A 701 500 50.00 auto"],
    "keeping-a-market: If you do nothing": ["no-market"],
    "Left behind": ["A 703 500 50.00 auto"],
    "The same fall": ["A 704 500 49.91 auto"],
    "Customers take it back": ["B 803 500 50.00 auto", "804 A 500 50.10 auto"],
    "Three cents better": ["600 50.03 book"],
    "A minute later": ["1202 A 700 50.09 manual"],
    "If you keep them": [],
    "What you escaped": [],
    "If you look away": ["backing-away", "1502 cancelled"],
    "First come": ["A 1801 4000 50.00 crowd"],
    "Too slow": [],
    "The award": ["1803 2000 50.00 crowd"] * 3,
    "The link drops": ["A 1104 300 50.00 auto"],
}


def happenings(events):
    for event in events:
        if isinstance(event, ev.Traded):
            yield f"{event.buyer} {event.seller} {event.shares} {decimal(event.price)} {event.how}"
        elif isinstance(event, ev.Breached):
            yield event.kind
        elif isinstance(event, ev.Notice):
            yield event.text
        elif isinstance(event, ev.OrderChanged) and event.status == "cancelled":
            yield f"{event.id} cancelled"


@pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
def test_the_engine_does_what_a_bundled_lesson_says(path):
    lesson = read_lesson(path)
    tutor = Tutor(lesson)
    assert 3 <= lesson.minutes <= 7
    for step in lesson.steps:
        assert step.point and (step.wrong or not step.waits)
        if tutor.phase != "read":
            tutor.show_me()
        if step.watch:
            told = TOLD.get(f"{lesson.name}: {step.title}", TOLD.get(step.title))
            happened = list(happenings(tutor.link._floor.commit()))
            assert len(happened) == len(told) and all(map(str.__contains__, happened, told)), happened
        tutor.go_on()


def played_to(name, title):
    """The seat's view once that step is done."""
    tutor = Tutor(read_lesson(bundled_lesson(name)))
    while True:
        if tutor.phase != "read":
            tutor.show_me()
        if tutor.step.title == title:
            return tutor.link.floor_view
        tutor.go_on()


@pytest.mark.parametrize(
    ("name", "title", "position", "dollars"),
    [
        ("pairing", "Pair them", 0, 0),
        ("pairing", "What is left over", -700, 35),
        ("keeping-a-market", "Left behind", 500, -20),
        ("inventory", "Customers take it back", 500, 75),
        ("inventory", "Too much to carry", 700, 35),
        ("informed-flow", "What you escaped", 0, 0),
        ("the-opening", "Open it", -500, 0),
        ("the-opening", "Reopen it", 0, 35),
        ("its", "Then trade through it", 900, 60),
    ],
)
def test_a_lessons_figures_are_the_engines(name, title, position, dollars):
    view = played_to(name, title)
    assert (view.position("XYZ"), view.profit()) == (position, dollars * DOLLAR) and not view.breaches


def test_the_answers_to_the_questions_are_the_engines():
    for title, firm, cents in (("A minute later", "ALDER", 4), ("If you keep them", "CEDAR", -2)):
        assert firm_records(played_to("informed-flow", title))[firm].mark_outs[MINUTE].per_share == cents * CENT
    view = played_to("pairing", "Promises bind")
    prices = range(4990 * CENT, 5020 * CENT, CENT)
    lawful = [each for each in prices if judge(context_of(view, "505"), Execute("505", each, 0, "506")).clean]
    assert (lawful[0], lawful[-1]) == (5007 * CENT, 5010 * CENT)
    assert next_move(played_to("pairing", "One who has no claim"), "509") == Execute("509", 50 * DOLLAR)
    assert best_layoff(played_to("inventory", "Size has a price"), "XYZ", "sell", 2500).price == 4998 * CENT
    view = played_to("the-opening", "The imbalance")
    assert opening_at(view, view.stock("XYZ"), 2450 * CENT).specialist == -3500
    assert opening_price(view, view.stock("XYZ")) == 2454 * CENT
    assert played_to("its", "Dispute it").complaints["C1"].outcome == "rejected"
    view = played_to("the-crowd", "Join them")
    assert waivable(view, view.stock("XYZ"), view.stock("XYZ").calls["1803"]) == 2400


def test_a_seat_with_no_stock_is_refused_by_name(tmp_path):
    applicant = '[[specialist]]\nname = "Z"\nrole = "competing"\nsymbols = []\n'
    (tmp_path / "floor.toml").write_text(scenario_text(more=applicant), encoding="utf-8")
    with pytest.raises(BadInput, match="a specialist on this floor"):
        opened(written(tmp_path, 'floor = "floor.toml"\nseat = "Z"\n' + HEAD))
