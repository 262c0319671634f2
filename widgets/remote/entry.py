"""What the start screen and `--join` call. Each imports its window when it is wanted."""

from widgets.desk import Desk


def open_host(desk: Desk) -> None:
    from widgets.remote.hosting import HostWindow

    desk.show_window(HostWindow(desk))


def open_join(desk: Desk) -> None:
    from widgets.remote.joining import JoinWindow

    desk.show_window(JoinWindow(desk))


def join(desk: Desk, invite: str) -> None:
    from terminal.remote.invite import find_invite
    from widgets.remote.joining import JoinWindow

    if found := desk.load("Joining", lambda _: find_invite(invite)):
        window = JoinWindow(desk, found.line)
        desk.show_window(window)
        window.join()


def open_demo(desk: Desk) -> None:
    from widgets.remote.demo.stage import Stage
    from widgets.remote.demo.window import DemoWindow

    if stage := desk.load("Starting the demonstration", lambda _: Stage()):
        desk.show_window(DemoWindow(stage))
