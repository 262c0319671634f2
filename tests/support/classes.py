"""A course's host on loopback for tests, with its instructor and trainees."""

from contextlib import ExitStack, contextmanager

from terminal.course.folder import Course
from terminal.course.records import Trainee
from terminal.remote.classroom.code import read_code
from terminal.remote.classroom.instructor_link import InstructorLink
from terminal.remote.classroom.startup import open_class
from terminal.remote.classroom.trainee_link import TraineeLink
from terminal.remote.invite import CLASS_SEAT, read_invite
from terminal.remote.joining import join
from terminal.remote.startup import Options
from terminal.remote.threaded import HostThread
from tests.support.hosting import CLASS, until, write_scenario

NAMES = ("Ana Núñez", "Ben Okafor", "Chen Wei")


def done(answer):
    assert answer.result(60).refusal == ""


class ClassRoom:
    """Each trainee's computer is a folder under `folder`. Links are closed by `leaving`."""

    def __init__(self, invite, folder, leaving):
        self.folder, self._leaving = folder, leaving
        self.instructor = self._kept(InstructorLink(invite))
        self.code = read_code(until(lambda: self.instructor.state.code))

    def _kept(self, link):
        self._leaving.callback(link.close)
        return link

    def terminal(self, computer):
        link = self._kept(TraineeLink(self.code, self.folder / "computers" / computer))
        until(lambda: link.state.admission != "connecting" or link.gave_up)
        return link

    def applicant(self, name, computer=None):
        link = self.terminal(computer or name)
        done(link.apply(name))
        return link

    def admitted(self, *names):
        links = [self.applicant(name) for name in names]
        done(self.instructor.admit_all())
        until(lambda: all(link.state.admission == "admitted" for link in links))
        return links

    def sit(self, trainee):
        """The link to the seat that a trainee is offered."""
        return self.look(until(lambda: trainee.state.seat).invite)

    def look(self, invite, watch=""):
        return self._kept(join(read_invite(invite), watch))

    def floors(self):
        return [each.host.floor for each in self.server.round.floors.values()]

    def row(self, trainee):
        return next(each for each in self.instructor.state.trainees if each.id == trainee.state.trainee)

    def end_round(self):
        done(self.instructor.end_round())
        until(lambda: not self.instructor.state.round and not self.instructor.state.grading, 60)


@contextmanager
def hosted_class(folder, text=CLASS, names=NAMES, **options):
    """On a thread. A second call with the same folder carries the course on."""
    if not (folder / "course").exists():
        Course.create(folder / "course", [Trainee(0, name, f"00{n}") for n, name in enumerate(names, 1)]).close()
    thread = HostThread(lambda: open_class(Options(write_scenario(folder, text), **options), folder / "course"))
    try:
        with ExitStack() as leaving:
            room = ClassRoom(thread.server.keys.invite(CLASS_SEAT), folder, leaving)
            room.server, room.call, room.course = thread.server, thread.call, thread.server.course
            yield room
    finally:
        thread.stop()
