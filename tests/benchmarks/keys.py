"""Key press to painted result, with every panel open at 1600x900.

The busy floor runs in real time, journalled, with extra away quotes (nine in ten) and prints at the stated rate, half
of them in the first stock. Keys fall due 30 to 200 ms apart: pick an order, move its price up and down, execute it,
change the stock. Each is timed from when it fell due, so a wait behind a frame counts, until the window has finished
a paint that shows its result. The header, the banner, Why and the chart, which follow it, are no part of a result, but
a key may wait behind them. The baseline is the same keys with no extra events.

A floor that is opened from the start screen also has the day's panels and a coach, which scores every event as it
comes. That is timed separately.
"""

import random
from itertools import count, cycle, islice
from statistics import median
from time import perf_counter

from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer

from terminal.engine.clock import SECOND
from terminal.engine.commands import AwayPrint, AwayQuote, Cancel, NewOrder
from terminal.engine.prices import CENT
from tests.benchmarks.busy import at_post, resident_mb, spend
from tests.benchmarks.figures import Figure
from widgets.day.entry import DayPanels
from widgets.learn import coach_tab
from widgets.post.window import TerminalWindow
from widgets.services import OpenFloor

PRESSES = 300
KEYS = ("F3", "+", "-", "Enter", "Ctrl+Down")
OPENED = ("tape", "positions", "history")  # the tape is the busiest of the tabs


class WatchedWindow(TerminalWindow):
    on_painted = None

    def event(self, event):
        painting = event.type() == QEvent.Type.UpdateRequest
        handled = super().event(event)
        if painting and self.on_painted:
            self.on_painted()
        return handled


class CoachedWindow(WatchedWindow):
    def __init__(self, link):
        super().__init__(link)
        DayPanels(self)
        coach_tab.attach(None, OpenFloor(self, link, link.floor, None))


def flood(floor, rate):
    """Quotes from two regional markets, about the primary's, so that the NBBO keeps changing."""
    rng, stocks = random.Random(1), list(floor.views.board.stocks.values())
    markets, start = floor.setup.markets[-2:], floor.now
    for number in count():
        stock = stocks[0] if number % 2 else stocks[number // 2 % len(stocks)]
        primary, chance = stock.away[stock.security.primary_market], rng.getrandbits(12)
        if chance % 10:
            bid, offer = primary.bid - (chance >> 4 & 3) * CENT, primary.offer + (chance >> 6 & 3) * CENT
            size = 1000 * (1 + (chance >> 8))
            command = AwayQuote(stock.symbol, bid, size, offer, size)
        else:
            command = AwayPrint(stock.symbol, 100, primary.bid if chance & 16 else primary.offer)
        yield start + number * SECOND // rate, markets[chance & 1], command


def shown(post, key):
    """What is on screen that this key changes."""
    if key == "Ctrl+Down":
        return post.window.panel("book").bar.title.text()
    return post.ticket.price.text() if key in "+-" else post.table("manual-ex").key


def time_press(post, key, delay_ms):
    loop, before, took = QEventLoop(), [], []

    def press():
        before.append(shown(post, key))
        post.press(key, frame=False)

    def painted():
        if before and not took and shown(post, key) != before[0]:
            took.append(perf_counter() - due)
            loop.quit()

    post.window.on_painted = painted
    due = perf_counter() + delay_ms / 1000
    QTimer(loop, singleShot=True, timerType=Qt.TimerType.PreciseTimer, timeout=press).start(delay_ms)
    QTimer.singleShot(5000, loop, loop.quit)
    loop.exec()
    post.window.on_painted = None
    assert took, f"{key} showed no result"
    return took[0] * 1000


def latencies(rate, presses=PRESSES, opened=OPENED, window=WatchedWindow):
    """Milliseconds for each press, and the share of real time that the floor's clock kept."""
    rng, times = random.Random(2), []
    with at_post("busy-floor", people=(), window=window) as post:
        floor = post.floor
        floor.advance(floor.now + 600 * SECOND)  # so that the chart, the book and the logs are full
        floor.take_seat("A")
        if rate:
            floor.add_source(flood(floor, rate))
        for name in opened:
            post.window.reveal(name)
        if "history" in opened:
            post.window.outline_of("history").setFloating(True)  # or it would cover the book
            post.window.reveal("book")
        spend(1.5)
        began, start = perf_counter(), floor.now
        for key in islice(cycle(KEYS), presses):
            if key == "F3":
                for order in post.post.view.window("manual"):  # the floor's own would get in the way
                    floor.submit(order.sender, Cancel(order.id))
                floor.submit("ALDER", NewOrder("sell", 100, "XYZ", to="A", aon=True))
                post.post.pick("")
                post.frame()
            times.append(time_press(post, key, rng.randint(30, 200)))
        return times, (floor.now - start) / SECOND / (perf_counter() - began)


def percentile(times, percent):
    return sorted(times)[len(times) * percent // 100 - 1]


def measure():
    quiet = f"{percentile(latencies(0)[0], 99):.1f} ms with no extra events"
    figures = []
    for rate, target, window in ((2_000, 12, WatchedWindow), (20_000, 50, WatchedWindow), (2_000, 16, CoachedWindow)):
        times, kept = latencies(rate, window=window)
        coached = ", with the coach" * (window is CoachedWindow)
        worst, memory = percentile(times, 99), resident_mb()
        figures.append(
            Figure(
                f"Key press to painted result, 99th percentile, {rate:,} market events a second{coached}",
                f"{worst:.1f} ms (median {median(times):.1f}; {rate * kept:,.0f} events a second; {memory:.0f} MB)",
                quiet,
                f"{target} ms, in under 300 MB",
                worst <= target and memory < 300 and kept > 0.97,
            )
        )
    return figures
