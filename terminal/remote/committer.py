"""Journalling for a hosted floor: nothing is told to a seat until it has been written."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from terminal.engine.events import Event
from terminal.floor.journal import JournalError
from terminal.floor.pacer import Pacer
from terminal.remote.ledger import Ledger
from terminal.remote.protocol import Clock

_SYNCING = ThreadPoolExecutor(16, "pace sync")  # so that no floor waits for another's disk


class Committer:
    def __init__(self, pacer: Pacer, ledger: Ledger, log: Callable[[str], None], publish: Callable[[], object]) -> None:
        """`publish` commits, and sends the events."""
        self.clock = Clock(pacer.floor.now)  # as the journal has it; its `trouble` says why that cannot be written
        self._pacer, self._ledger, self._log, self._publish = pacer, ledger, log, publish
        self._unsynced: list[Callable[[], None]] = []  # what is to be done once the journal is on the disk
        self._syncing: list[Callable[[], None]] = []
        self._sync_failure = ""
        pacer.floor.on_warning = log

    def commit(self, *, force: bool, frozen: bool) -> list[Event]:
        """The events that are newly in the journal. If it cannot be written, the floor is paused."""
        pacer, floor = self._pacer, self._pacer.floor
        try:
            events = floor.commit(force=force)
        except JournalError as error:
            self._pause(self.clock.now, str(error))
            return []
        self._ledger.seat(floor.people, self.clock.now)
        if self._sync_failure:
            self._pause(floor.now, self._sync_failure)
        else:
            self.clock = Clock(floor.now, pacer.paused, pacer.speed, floor.ended, frozen=frozen and not floor.ended)
        if self._unsynced and not self._syncing:
            self._syncing, self._unsynced = self._unsynced, []
            asyncio.get_running_loop().run_in_executor(_SYNCING, floor.sync).add_done_callback(self._synced)
        self._ledger.add(events)
        return events

    @property
    def waiting(self) -> bool:
        return bool(self._unsynced or self._syncing)

    def when_safe(self, act: Callable[[], None]) -> None:
        """Do it once the next commit would outlast a power cut. Acts keep their order."""
        if not self.waiting:  # commands that arrive together share one write to the disk
            asyncio.get_running_loop().call_soon(self._publish)
        self._unsynced.append(act)

    def finish(self) -> None:
        """After the last commit, wait for the disk here and do what is left."""
        acts, self._syncing, self._unsynced = self._syncing + self._unsynced, [], []
        if acts and not self.clock.trouble:
            with suppress(OSError):
                self._pacer.floor.sync()
                for act in acts:
                    act()

    def _synced(self, sync: asyncio.Future[None]) -> None:
        acts, self._syncing = self._syncing, []
        if error := sync.exception():
            self._unsynced[:0], self._sync_failure = acts, f"the journal cannot be written ({error})"
            return
        self._sync_failure = ""
        for act in acts:
            act()
        if self._unsynced:
            self._publish()

    def _pause(self, now: int, cause: str) -> None:
        self._pacer.paused = True
        if not self.clock.trouble:
            self._log(f"Paused: {cause}")
        self.clock = Clock(now, True, self._pacer.speed, False, f"The host has paused the floor: {cause}")
