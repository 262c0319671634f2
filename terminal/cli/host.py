"""`pace host`."""

import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING

import click

from terminal.errors import BadInput

if TYPE_CHECKING:
    from terminal.remote.server import Server
    from terminal.remote.startup import Options


@click.command()
@click.argument("scenario")
@click.option("--listen", metavar="ADDRESS", help="Where to listen.", show_default="127.0.0.1")
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", show_default="any free one")
@click.option("--journal", type=Path, metavar="FILE", show_default="in your journals folder")
@click.option("--invites", type=Path, metavar="FOLDER", help="Where invites go.", show_default="by the journal")
@click.option("--speed", default=1.0, metavar="N", help="Floor seconds in each real one.", show_default=True)
@click.option("--paused", is_flag=True, help="Wait for the instructor to start the clock.")
@click.option("--resume", is_flag=True, help="Carry on from the journal, with the same invites.")
@click.option("--cover", type=float, metavar="SECONDS", help="When a robot covers a dropped link.", show_default="10")
@click.option("--seed", type=int, metavar="N", help="In place of the scenario's own.")
@click.option("--exam", is_flag=True, help="No coaching or breaches until the end.")
@click.option("--course", type=Path, metavar="FOLDER", help="Host rounds for this course, and print its class code.")
def host(
    scenario: str,
    listen: str | None,
    port: int | None,
    journal: Path | None,
    invites: Path | None,
    speed: float,
    paused: bool,
    resume: bool,
    cover: float | None,
    seed: int | None,
    exam: bool,
    course: Path | None,
) -> None:
    """Host a floor for remote seats, or a course's rounds.

    SCENARIO is a scenario file, or the name of a bundled one. A floor has a NAME.invite for each seat, and a course
    one code to join.
    """
    from terminal.cli.printer import Printer
    from terminal.remote.messages import MAX_SPEED
    from terminal.remote.operating_system import allow_many_files
    from terminal.remote.startup import Options
    from terminal.scenario.loading import MAX_SEED

    if not 0 < speed <= MAX_SPEED:
        raise BadInput(f"--speed must be above 0 and at most {MAX_SPEED:,}")
    if cover is not None and not 0 <= cover <= 86_400:
        raise BadInput("--cover must be from 0 to 86,400 seconds")
    if seed is not None and abs(seed) > MAX_SEED:
        raise BadInput(f"--seed must be from -{MAX_SEED} to {MAX_SEED}")
    options = Options(scenario, listen, port, journal, invites, speed, paused, resume, cover, seed, exam)
    allow_many_files()
    with closing(Printer()) as printer:
        if course:
            _host_course(options, course, printer.write)
        else:
            _host_floor(options, printer.write)


def _host_floor(options: "Options", log: Callable[[str], None]) -> None:
    from terminal.engine.clock import show_time
    from terminal.remote.launch import READY
    from terminal.remote.startup import open_host

    server = open_host(options, log)
    floor, hosting = server.host.floor, server.keys.hosting
    state = "paused" if options.paused else f"running at {options.speed:g}x"
    _serve(
        server,
        f"Hosting on {hosting.address} port {hosting.port}, {state} from {show_time(floor.now)}. Ctrl+C stops it.",
        f"Invites: {hosting.invites}",
        f"{READY}{server.keys.journal}",
    )
    log("The floor has ended." if floor.ended else f"Stopped at {show_time(floor.now)}. Add --resume to carry on.")


def _host_course(options: "Options", folder: Path, log: Callable[[str], None]) -> None:
    from terminal.remote.classroom.startup import INSTRUCTOR_FILE, open_class
    from terminal.remote.launch import CLASS_READY

    server = open_class(options, folder, log)
    hosting = server.keys.hosting
    local = " Only this computer can join: add --listen ADDRESS for others." * hosting.address.startswith("127.")
    _serve(
        server,
        f"Hosting {server.course.info.title} on {hosting.address} port {hosting.port}. Ctrl+C stops it.{local}",
        f'Admit trainees and start rounds with: pace-terminal --join "{Path(hosting.invites, INSTRUCTOR_FILE)}"',
        f"{CLASS_READY}{server.code.text}",
    )
    log("Stopped. The same command carries on" + (" with the unfinished round." if server.round else "."))


def _serve(server: "Server", *greeting: str) -> None:
    import logging
    import signal

    from terminal.remote.operating_system import kept_awake
    from terminal.remote.server import run_host

    def stop(*_: object) -> None:
        server.stopping = True

    signal.signal(signal.SIGINT, stop)
    signal.signal(signal.SIGTERM, stop)
    warnings = logging.StreamHandler(SimpleNamespace(write=server.log))  # which must not block either
    logging.basicConfig(format="Warning: %(message)s", handlers=[warnings], force=True)
    for line in greeting:
        server.log(line)
    sys.setswitchinterval(0.001)  # syncing and grading run on threads, and an answer waits for each turn
    try:
        with kept_awake(), server.gc_scheduler.in_charge():
            run_host(server.run())
    finally:
        server.close()
