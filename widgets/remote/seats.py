"""Each kind of seat has its own window."""

from terminal.engine.prices import show_money
from terminal.remote.link import NetworkLink
from widgets.desk import Desk, Sitting


def take_seat(desk: Desk, link: NetworkLink) -> None:
    """Open the window for the seat that a link holds or watches. Closing the window closes the link."""
    if link.view.specialist:
        sitting = desk.show_post(link, mode="watching" if link.channel.watch else "exam" if link.exam else "practice")
        _report_score(desk, sitting, link)
    elif link.view.role == "official":
        from widgets.remote.console.window import Console

        desk.show_window(Console(desk, link, lambda look: take_seat(desk, look)))
    elif link.view.role:
        from widgets.remote.member import MemberWindow

        desk.show_window(MemberWindow(desk, link))
    else:
        from widgets.remote.observer import ObserverWindow

        desk.show_window(ObserverWindow(desk, link))


def _report_score(desk: Desk, sitting: Sitting, link: NetworkLink) -> None:
    def look() -> None:
        for own in link.channel.ranking.standings:
            sitting.window.framed.disconnect(look)
            parts = ", ".join(f"{part} {points:.1f}" for part, points in own.points)
            text = f"That is {parts}.\nProfit and loss: {show_money(own.profit)}. Breaches: {own.breaches}."
            desk.say(f"You scored {own.total:.1f} out of 100", f"{text}\n\nYour instructor has the whole scorecard.")

    sitting.window.framed.connect(look)
