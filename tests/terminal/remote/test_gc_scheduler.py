import gc
import sys
import weakref

from terminal.remote import gc_scheduler


class Cycle:
    def __init__(self):
        self.itself = self


def test_old_garbage_waits_for_the_clock_to_stop_unless_memory_soars(monkeypatch):
    monkeypatch.setattr(gc_scheduler, "_LOOK_SECONDS", -1)
    monkeypatch.setattr(gc, "freeze", lambda: None)
    usual, host = gc.get_threshold(), gc_scheduler.GcScheduler()
    monkeypatch.setattr(sys, "getallocatedblocks", lambda: 100)
    with host.in_charge():
        for blocks, at_rest, collected in ((200, False, False), (200, True, True), (700, False, True)):
            garbage = weakref.ref(cycle := Cycle())
            gc.collect(1)  # which makes it old
            del cycle
            monkeypatch.setattr(sys, "getallocatedblocks", lambda blocks=blocks: blocks)
            host.tick(at_rest=at_rest)
            assert (garbage() is None) == collected
    assert gc.get_threshold() == usual
