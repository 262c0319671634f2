"""Resident memory over a whole journalled day at 50x, with 500 changes of stock.

The link's clock is simulated, so nothing waits: each frame stands for a fifth of a second, and every panel is
refreshed and painted in each. The post's robot trades, so that its logs fill. The baseline is the first hour's end.
"""

from terminal.engine.clock import HOUR
from tests.benchmarks.busy import at_post, resident_mb
from tests.benchmarks.figures import Figure

CHANGES = 500
FRAME_SECONDS = 0.2


def measure():
    clock, changes, first_hour = [0.0], 0, 0
    with at_post("whole-day", people=(), clock=lambda: clock[0]) as post:
        floor, setup = post.floor, post.floor.setup
        post.post.link.set_speed(50)
        while not floor.ended:
            clock[0] += FRAME_SECONDS
            post.frame()
            if changes < CHANGES * (floor.now - setup.start) / (setup.end - setup.start):
                post.press("Down", "Ctrl+Down", "Ctrl+T", frame=False)
                changes += 1
            if not first_hour and floor.now >= setup.rules.opens + HOUR:
                first_hour = resident_mb()
        end = resident_mb()
    return [
        Figure(
            f"Memory after a whole day at 50x with {changes} changes of stock",
            f"{end:.0f} MB ({end / first_hour - 1:+.1%})",
            f"{first_hour:.0f} MB after the first hour",
            "within 10%, and under 300 MB",
            end <= 1.1 * first_hour and end < 300,
        )
    ]
