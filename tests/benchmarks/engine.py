"""The engine's rate, events included, and how its cost grows.

One seeded list of 200,000 operations goes to the engine, to `lightmatchingengine` and to a bare sortedcontainers book:
60% resting limits within 20 cents of one price, 25% cancels of an order picked at random among those still resting,
and 15% marketable limits. Sizes are 100 to 500 shares. The engine runs the Phlx rulebook with one specialist, and
makes every event and every step of explanation; the other two only match. Where the best price runs out they go on
to the next, while the engine gives the rest to the specialist. Each one's input is built beforehand.

On that mix the book grows to tens of thousands of orders, and `lightmatchingengine` slows with it, since it reads a
whole price level to cancel or to match. So the mix is run again with marketable orders of up to 1,300
shares, which take out as much as comes in and keep the book shallow. That favours the baseline.

Growth is the cost of one event on the same mix, over ten stocks instead of one, and over a book that starts with
100,000 resting orders instead of 10,000. Orders that are in no quote are entered and cancelled 5,000 at a time
instead of 500, and as many wait in a window until each is executed by hand.
All times are CPU time, the best of three runs taken in turn.
"""

import gc
import random
import time
import tracemalloc
from collections import deque

from lightmatchingengine.lightmatchingengine import LightMatchingEngine
from sortedcontainers import SortedDict

from terminal.engine.clock import at
from terminal.engine.commands import AwayPrint, AwayQuote, Cancel, Execute, NewOrder, Quote
from terminal.engine.events import Refusal
from terminal.engine.exchange import Exchange
from terminal.engine.ids import FIRST_NUMBER
from terminal.engine.prices import CENT, DOLLAR, OTHER, SIDES, SIGN
from terminal.engine.setup import Elections, Firm, Security, Setup, Specialist
from tests.benchmarks.figures import Figure

OPERATIONS = 200_000
MIDDLE = 50 * DOLLAR


class BareBook:
    """Price and time priority and nothing else. A cancelled order is dropped when it reaches the front."""

    def __init__(self):
        self.levels = {side: SortedDict() for side in SIDES}
        self.open = {}

    def add(self, number, side, shares, price):
        sign, contra, live = SIGN[side], self.levels[OTHER[side]], self.open
        while shares and contra:
            key, queue = contra.peekitem(0)
            if key > sign * price:
                break
            while shares and queue:
                taken = min(shares, live.get(queue[0], 0))
                shares -= taken
                if taken and taken < live[queue[0]]:
                    live[queue[0]] -= taken
                else:
                    live.pop(queue.popleft(), None)
            if not queue:
                del contra[key]
        if shares:
            self.levels[side].setdefault(-sign * price, deque()).append(number)
            live[number] = shares

    def cancel(self, number):
        del self.open[number]


def operations(count, *, stocks=1, resting=0, most_lots=5):
    """Each is an order's number, symbol, side, shares and price; no shares cancels it. `resting` limits come first."""
    rng = random.Random(8)
    books = {f"S{index}": BareBook() for index in range(stocks)}
    symbols, made, entered, number = list(books), [], [], 0
    while len(made) < resting + count:
        kind = rng.random() if len(made) >= resting else 0
        if 0.60 <= kind < 0.85:
            while entered:
                place = rng.randrange(len(entered))
                entered[place], entered[-1] = entered[-1], entered[place]
                old, symbol = entered.pop()
                if old in books[symbol].open:
                    books[symbol].cancel(old)
                    made.append((old, symbol, "", 0, 0))
                    break
            continue
        symbol, side = rng.choice(symbols), rng.choice(SIDES)
        shares = 100 * rng.randint(1, most_lots if kind >= 0.85 else 5)
        price = MIDDLE + SIGN[side] * CENT * (-rng.randint(1, 20) if kind < 0.60 else 20)
        # In an empty book the others would rest a marketable order, and the engine would not.
        if kind >= 0.85 and len(books[symbol].open) < 100:
            continue
        number += 1
        books[symbol].add(number, side, shares, price)
        entered.append((number, symbol))
        made.append((number, symbol, side, shares, price))
    return made


def _timed(work):
    gc.collect()
    began = time.process_time()
    outcome = work()
    return time.process_time() - began, outcome


def run_engine(made, resting=0):
    """The seconds taken, and the number of events."""
    symbols = tuple(sorted({symbol for _, symbol, *_ in made}))
    securities = tuple(Security(symbol, MIDDLE) for symbol in symbols)
    specialist = Specialist("A", "primary", symbols, elections=Elections(auto_ex=2099))
    exchange = Exchange(Setup("phlx", at(10), at(16), securities, (specialist,), (Firm("FIRM"),)))
    exchange.begin()
    commands = [
        NewOrder(side, shares, symbol, price, f"o{number}") if shares else Cancel(f"o{number}")
        for number, symbol, side, shares, price in made
    ]
    apply = exchange.apply
    for command in commands[:resting]:
        assert not isinstance(apply("FIRM", command)[0], Refusal)
    timed = commands[resting:]
    return _timed(lambda: sum([len(apply("FIRM", command)) for command in timed]))


def run_light(made):
    engine = LightMatchingEngine()
    rows = [(number, symbol, 1 if side == "buy" else 2, shares, price) for number, symbol, side, shares, price in made]

    def work():
        for number, symbol, side, shares, price in rows:
            if shares:
                engine.add_order(symbol, price, shares, side)
            else:
                engine.cancel_order(number, symbol)

    return _timed(work)[0]


def run_bare(made):
    book = BareBook()

    def work():
        for number, _, side, shares, price in made:
            if shares:
                book.add(number, side, shares, price)
            else:
                book.cancel(number)

    return _timed(work)[0]


def _rate(seconds):
    return f"{OPERATIONS / seconds:,.0f} operations a second"


def _growth(name, small, large):
    """Each of `small` and `large` is the operations, and how many of them only fill the book."""
    costs = [[seconds / events for seconds, events in (run_engine(*small), run_engine(*large))] for _ in range(3)]
    before, after = map(min, zip(*costs, strict=True))
    value = f"{after / before:.2f} times ({after * 1e6:.2f} µs an event)"
    return Figure(name, value, f"{before * 1e6:.2f} µs an event", "at most 1.5 times", after <= 1.5 * before)


def _race(name, made, least=1):
    runs = [(run_engine(made)[0], run_light(made), run_bare(made)) for _ in range(3)]
    engine, light, bare = map(min, zip(*runs, strict=True))
    return Figure(
        name,
        f"{_rate(engine)}, {light / engine:.2f} times the baseline",
        f"lightmatchingengine, {_rate(light)}; the ceiling, a bare sortedcontainers book, {_rate(bare)}",
        f"at least {least:g} times lightmatchingengine's rate",
        light / engine >= least,
    )


HIDDEN = {
    "odd lots": lambda number: NewOrder("buy", 50, "XYZ", MIDDLE - CENT * (1 + number % 2000)),
    "all-or-nones": lambda number: NewOrder("buy", 500, "XYZ", MIDDLE - CENT * (1 + number % 2000), aon=True),
    "stops": lambda number: NewOrder("sell", 100, "XYZ", stop=MIDDLE - CENT * (1 + number % 2000)),
    "limits queued for the opening": lambda number: NewOrder("buy", 100, "XYZ", MIDDLE - CENT * (1 + number % 4000)),
    "orders queued for the opening": lambda number: NewOrder("buy", 50, "XYZ", MIDDLE - CENT * (1 + number % 20)),
}


def run_hidden(kind, count):
    """Enter the orders, each followed by a print that reaches none, then cancel them. The seconds and the events."""
    start = at(9) if "opening" in kind else at(10)
    specialists = (Specialist("A", "primary", ("XYZ",)),)
    exchange = Exchange(Setup("phlx", start, at(16), (Security("XYZ", MIDDLE),), specialists, (Firm("FIRM"),)))
    exchange.begin()
    sale = ("NYSE", AwayPrint("XYZ", 100, MIDDLE, regular=start == at(10)))
    said = [each for number in range(count) for each in (("FIRM", HIDDEN[kind](number)), sale)]
    said += [("FIRM", Cancel(str(FIRST_NUMBER + number))) for number in range(count)]
    return _timed(lambda: [exchange.apply(*each) for each in said])


def _hidden_growth(kind, few=500):
    before, after = (min(run_hidden(kind, count)[0] for _ in range(3)) / count for count in (few, 10 * few))
    tracemalloc.start()
    run_hidden(kind, 10 * few)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return Figure(
        f"Cost of an order with ten times the {kind}",
        f"{after / before:.2f} times ({after * 1e6:.0f} µs an order; {10 * few:,} take {peak >> 20} MB)",
        f"{before * 1e6:.0f} µs an order",
        "at most 1.5 times",
        after <= 1.5 * before,
    )


def run_waiting(rulebook, count):
    """Buys and sells pile up in a window, beside a rival's quote. Then their holder executes each."""
    lead = Specialist("A", "primary" if rulebook == "phlx" else "regular", ("XYZ",))
    specialists, firms = (lead, Specialist("B", "competing", ("XYZ",))), (Firm("FIRM", manual=True),)
    exchange = Exchange(Setup(rulebook, at(10), at(16), (Security("XYZ", MIDDLE),), specialists, firms))
    exchange.begin()
    quote = ("XYZ", MIDDLE - 5 * CENT, 500, MIDDLE + 5 * CENT, 500)
    said = [("NYSE", AwayQuote(*quote)), ("B", Quote(*quote))]
    said += [("FIRM", NewOrder(SIDES[number % 2], 100, "XYZ")) for number in range(count)]
    said += [("A", Execute(str(FIRST_NUMBER + number), MIDDLE)) for number in range(count)]
    seconds, refused = _timed(lambda: sum(type(exchange.apply(*each)[0]) is Refusal for each in said))
    assert not refused
    return seconds


def _waiting_growth(rulebook, few=500):
    before, after = (min(run_waiting(rulebook, count) for _ in range(3)) / count for count in (few, 10 * few))
    name = f"Cost of a manual execution with ten times the orders waiting, {rulebook}"
    value = f"{after / before:.2f} times ({after * 1e6:.0f} µs an order)"
    return Figure(name, value, f"{before * 1e6:.0f} µs an order", "at most 1.5 times", after <= 1.5 * before)


def measure():
    made, few = operations(OPERATIONS), OPERATIONS // 4
    return [
        _race("The engine on 200,000 operations, events included", made),
        _race("The same, with a book that stays shallow", operations(OPERATIONS, most_lots=13), 0.3),
        _growth("Cost of an event with ten times the stocks", (made, 0), (operations(OPERATIONS, stocks=10), 0)),
        _growth(
            "Cost of an event with ten times the resting orders",
            (operations(few, resting=10_000), 10_000),
            (operations(few, resting=100_000), 100_000),
        ),
        *map(_hidden_growth, HIDDEN),
        *map(_waiting_growth, ("phlx", "pcx")),
    ]
