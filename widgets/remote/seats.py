"""Opening the window for a seat on a hosted floor."""

from collections.abc import Callable, Mapping

from terminal.engine.prices import show_money
from terminal.remote.console import ConsoleLink
from terminal.remote.link import NetworkLink
from widgets.post.window import TerminalWindow
from widgets.remote.panels import PANELS
from widgets.services import ShellServices


def take_seat(services: ShellServices, link: NetworkLink, trainees: Callable[[], Mapping[str, str]] = dict) -> None:
    """Open the window for the seat that a link holds or watches. Closing the window closes the link.

    In a course, `trainees` gives the instructor's console the name of whoever has each seat.
    """
    if isinstance(link, ConsoleLink):
        from widgets.remote.console.window import Console

        services.show_window(Console(services, link, lambda look: take_seat(services, look), trainees))
    else:
        _report_score(services, open_terminal(services, link), link)


def open_terminal(services: ShellServices, link: NetworkLink) -> TerminalWindow:
    """For any seat but the instructor's."""
    if link.view.specialist:
        return services.show_post(link).window
    window = TerminalWindow(link)
    window.add_panels(PANELS)
    services.show_window(window)
    return window


def _report_score(services: ShellServices, window: TerminalWindow, link: NetworkLink) -> None:
    def look() -> None:
        if own := link.score:
            window.framed.disconnect(look)
            parts = ", ".join(f"{part} {points:.1f}" for part, points in own.points)
            text = f"That is {parts}.\nProfit and loss: {show_money(own.profit)}. Breaches: {own.breaches}."
            services.say(
                f"You scored {own.total:.1f} out of 100", f"{text}\n\nYour instructor has the whole scorecard."
            )

    window.framed.connect(look)
