"""Processor time while paused, over ten seconds, with the busy floor ten minutes old and an order in hand.

The baseline is an empty window, left alone as long.
"""

from time import perf_counter, process_time

from PySide6.QtWidgets import QWidget

from tests.benchmarks.busy import application, at_post, spend
from tests.benchmarks.figures import Figure


def percent_of_a_core():
    spend(1.5)
    began, used = perf_counter(), process_time()
    spend(10)
    return 100 * (process_time() - used) / (perf_counter() - began)


def measure():
    application()
    empty = QWidget()
    empty.show()
    baseline = percent_of_a_core()
    empty.close()
    with at_post("busy-floor", paused=True) as post:
        post.wait(600)
        post.press("Down")
        used = percent_of_a_core()
    return [Figure("Paused", f"{used:.2f}% of a core", f"{baseline:.2f}% for an empty window", "under 2%", used < 2)]
