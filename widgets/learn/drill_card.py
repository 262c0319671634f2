"""A drill on the real terminal."""

from collections.abc import Sequence
from statistics import median

from terminal.engine.clock import SECOND
from terminal.engine.events import Event
from terminal.english import listed
from terminal.training.directed_link import Clock
from terminal.training.drill_run import DrillRun
from terminal.training.post_drill import PostDrill
from terminal.training.rounds import Goal
from terminal.training.skills import DRILLS, SKILLS
from widgets.help.entry import show_help
from widgets.learn.card import Card
from widgets.post.phrases import countdown
from widgets.post.quote import QuotePanel
from widgets.post.window import TerminalWindow
from widgets.services import ShellServices

_TICKET_KEYS = "**Digits** price, **S** shares, **W** other side, **Ctrl+B** book, **Enter** execute."
_RISK_KEYS = "**F5** quote, **F8** lay off, **Ctrl+1** and **Ctrl+2** stocks, **/** type a command."
_ASKS: dict[Goal, str] = {
    "due": "Deal with all of {orders}: what is due, and no more.",
    "keep": "You want **all** of {orders} for yourself. Pay no more than it takes.",
    "firm": "Deal with {orders}, and with whatever it leaves you.",
    "quote": "Make the quote in {symbol} that this moment calls for.",
    "position": "Bring what you hold back within bounds, as cheaply as you can.",
}
_HURRY = 5 * SECOND


def open_post_drill(
    services: ShellServices, run: DrillRun, allowed: float, onward: str = "", clock: Clock | None = None
) -> "DrillCard":
    drill = PostDrill(run, allowed, clock)
    return DrillCard(services.show_post(drill.link).window, drill, onward)


class DrillCard(Card):
    def __init__(self, window: TerminalWindow, drill: PostDrill, onward: str = "") -> None:
        super().__init__(window, "Drill", "drills", self._go_on)
        self.drill, self._onward = drill, onward or "Close"
        self.reader = self.add_button("drill.rule", "The rule", self._read)
        self.add_button("drill.leave", "End", self._end)
        self._shown: tuple[int, str] = (0, "")
        window.framed.connect(self._hear)
        self._catch_up()

    def _go_on(self) -> None:
        if self.drill.phase == "summary":
            self.post_window.close()
            return
        self.drill.go_on()
        self.post_window.frames.hurry()

    def _end(self) -> None:
        if self.drill.phase == "summary" or not self.drill.run.tried:
            self.post_window.close()
        else:
            self.drill.end()
            self._catch_up()

    def _read(self) -> None:
        drill = self.drill
        drill.hold()
        show_help(SKILLS[drill.run.weakest if drill.phase == "summary" else drill.run.rule].topic, self)

    def _hear(self, events: Sequence[Event]) -> None:
        self.drill.hear(events)
        if self.post.view is self.drill.link.view:  # a new order is put in hand only once the panels have it
            self._catch_up()

    def _catch_up(self) -> None:
        drill, run = self.drill, self.drill.run
        if (run.number, drill.phase) != self._shown:
            self._shown = run.number, drill.phase
            self._write()
        if drill.phase == "summary":
            self.title.set(run.result_line)
            self.meter.set(run.right / max(1, run.tried), "good" if run.passed else "warn", max(1, run.tried))
            return
        heading = SKILLS[run.rule].title if run.rule else DRILLS[run.drill].title
        self.title.set(countdown(drill.left) if drill.phase == "working" else heading)
        self.meter.set(round(drill.left / drill.allowed, 2), "warn" if drill.left < _HURRY else "accent")

    def _write(self) -> None:
        drill, run, phase = self.drill, self.drill.run, self.drill.phase
        asking = run.rule and phase != "summary"
        self.where.set(f"Question {run.place}  ·  seed {run.seed}" if asking else f"Seed {run.seed}")
        pace = f" Your usual time is {median(drill.times) / SECOND:.1f} s." if drill.times else ""
        score = f"**{run.score_line}.**{pace}"
        self.reader.setEnabled(bool(run.missed) if phase == "summary" else phase not in ("ready", "working"))
        onward = {"ready": "Start", "summary": self._onward}.get(phase, "Summary" if run.at_last else "Next")
        self.set_go(onward, enabled=phase not in ("working", "right"))
        if phase == "ready":
            self.set_badge("READY", "accent")
            self.said.set((drill.floor.setup.briefing, "text"))
            self.asked.set((f"You have {countdown(drill.allowed)} for each. {run.pass_mark}", "text"))
        elif phase == "working":
            keys = _TICKET_KEYS if drill.round.goal in ("due", "keep") else _RISK_KEYS
            self.said.set((score, "text"), (run.progress.trouble, "bad"), (keys, "muted"))
            self._ask()
        elif phase == "summary":
            self.set_badge(*(("PASSED", "good") if run.passed else ("NOT YET", "warn")))
            self.said.set((f"**{DRILLS[run.drill].title}.** {run.pass_mark}{pace}", "text"))
            self.asked.set(*((line, "text") for line in run.advice))
        else:
            answer = ", then ".join(f"**{line}**" for line in drill.answer)
            self.set_badge(*(("MISSED", "bad") if phase == "wrong" else ("RIGHT", "good")))
            self.said.set((score, "text"), (SKILLS[run.rule].gist, "text"), (answer and f"Correct: {answer}", "good"))
            self.asked.set((drill.verdict, "text"))

    def _ask(self) -> None:
        posed, post, window = self.drill.round, self.post, self.post_window
        orders = f"order{'s' * (len(posed.orders) > 1)} {listed(sorted(posed.orders), 'and')}" if posed.orders else ""
        self.set_badge("GO", "accent")
        self.asked.set((_ASKS[posed.goal].format(orders=orders, symbol=posed.symbol), "text"))
        window.selection.put_down()
        window.panel_as("quote", QuotePanel).revert()
        post.say("")
        post.show_symbol(posed.symbol)
        if posed.orders:
            post.pick(posed.orders[0])
        post.explain("")  # the steps of its routing would hint at the answer
        window.selection.focus()
