"""A link on which the clock cannot be stopped or hurried."""

from msgspec.structs import replace

from terminal.engine.commands import Command
from terminal.engine.events import Event
from terminal.floor.link import Link, LinkStatus
from terminal.view.seat import SeatView


class ExamLink:
    def __init__(self, link: Link) -> None:
        self._link = link
        if link.status.can_steer:
            link.set_speed(1.0)
            link.set_paused(False)

    @property
    def view(self) -> SeatView:
        return self._link.view

    @property
    def status(self) -> LinkStatus:
        return replace(self._link.status, can_steer=False)

    def poll(self) -> list[Event]:
        events, status = self._link.poll(), self._link.status
        if status.paused and status.can_steer and not status.trouble:
            self._link.set_paused(False)  # also after a full disk, since the trainee has no Resume to press
        return events

    def send(self, command: Command) -> None:
        self._link.send(command)

    def set_paused(self, paused: bool) -> None:
        """An exam's clock takes no orders, here or below."""

    def set_speed(self, speed: float) -> None:
        pass

    def step(self) -> None:
        pass

    def close(self) -> None:
        self._link.close()
