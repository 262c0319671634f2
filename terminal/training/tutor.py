"""Takes a trainee through a lesson. Every step can be begun again from its mark, so nobody is ever stranded."""

from collections.abc import Callable, Sequence
from typing import Literal

from msgspec.structs import replace

from terminal.engine import events as ev
from terminal.engine.clock import seconds
from terminal.engine.commands import Command, Execute
from terminal.engine.judging import judge
from terminal.engine.prices import SIGN
from terminal.errors import BadInput
from terminal.scenario.spelling import spell
from terminal.training.coach import ON_AN_ORDER, Coach, working_id
from terminal.training.directed_link import Clock, DirectedLink, RewindPoint
from terminal.training.lessons import Lesson, LessonStep, TimedCommand
from terminal.training.remarks import CoachNote
from terminal.view.advice import context_of, fair_price

# "ready" is before a step that runs the clock; "right" and "wrong" are after a task.
Phase = Literal["read", "ready", "watch", "task", "right", "wrong", "finished"]

_SIZES = ("shares", "size", "bid_size", "offer_size")
_OFF_TASK = "That is not what this step asks for, so it was not sent."


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."


class Tutor:
    def __init__(self, lesson: Lesson, clock: Clock | None = None, link: DirectedLink | None = None) -> None:
        self.lesson = lesson
        self.link = link or DirectedLink(lesson.scenario, lesson.seat, lesson.start, clock)
        self.link.gate = self._gate
        self._policy = self.link.policy
        self.phase: Phase = "read"
        self.response = ""  # to the trainee's last attempt
        self.shown = False  # whether `show_me` has done a task. Skipping a wait is no help.
        self.turn = 0  # grows whenever a step is begun
        self._marks: list[RewindPoint] = []  # the floor before each step so far
        self._enter()

    @property
    def place(self) -> int:
        return len(self._marks) - 1

    @property
    def step(self) -> LessonStep:
        return self.lesson.steps[self.place]

    # What the trainee can ask for

    def go_on(self) -> None:
        """Next, Go or Try again, whichever the phase offers."""
        if self.phase == "ready":
            self._run()
        elif self.phase == "wrong":
            hint = self.step.wrong or self.response
            self.again()
            self.response = hint
        elif self.phase in ("read", "right") and self.place + 1 < len(self.lesson.steps):
            self._enter()
        elif self.phase in ("read", "right"):
            self.phase, self.response = "finished", ""

    def again(self) -> None:
        self.link.rewind(self._marks[-1])
        self._begin()

    def back(self) -> None:
        if self.place and self.phase != "finished":
            self._marks.pop()
        self.again()

    def show_me(self) -> None:
        """Do the step for the trainee. It counts as done whatever comes of it."""
        self.again()
        self.shown = self.shown or self.step.waits
        moves = self._perform()
        setup, symbol = self.lesson.scenario.setup, self.link.view.symbols[0]
        spelt = ", then ".join(spell(move, setup, self._symbol_of(move) or symbol) for move in moves)
        answer = self.step.choices[self.step.answer - 1] if self.step.choices else spelt
        self._succeed(answer and f"The answer: {_sentence(answer)}")

    # What the window reports

    def hear(self, events: Sequence[ev.Event]) -> None:
        """Call it after each poll of the stage."""
        link = self.link
        notes = self._coach.hear(link.view, events)
        if self.phase == "watch" and link.now >= link.until:
            self._succeed()
        elif self.phase == "task" and self.step.handle:
            self._check_handling([note for note in notes if note.order.lower() == self.step.handle.lower()])
        elif self.phase == "task" and self._matched is not None and not link.in_flight:
            self._check_command(notes, events)

    def picked(self, order: str) -> None:
        if self.phase == "task" and self.step.pick and order:
            if order.lower() == self.step.pick.lower():
                self._succeed()
            else:
                self._respond(f"That is order {order}.")

    def choose(self, number: int) -> None:
        """Answer the step's question."""
        if self.phase == "task" and self.step.choices:
            if number == self.step.answer:
                self._succeed(f"Right. {_sentence(self.step.choices[number - 1])}")
            else:
                self._fail(f"Not “{self.step.choices[number - 1]}”")

    # Steps

    def _enter(self) -> None:
        first = not self._marks
        fresh = first or self.lesson.steps[self.place + 1].fresh
        self._marks.append(self.link.origin if fresh else self.link.mark())
        if fresh and not first:
            self.link.rewind(self.link.origin)
        self._begin()

    def _begin(self) -> None:
        link, step = self.link, self.step
        link.speed, link.delay_ms, link.connected = 0, 0, not step.link_down
        unaided = step.unaided or step.choices  # a guided window would answer many a question
        link.policy = replace(self._policy, assistance="unaided") if unaided else self._policy
        self.troubles: list[tuple[int, str]] = []  # for the lesson's author: a line of the file, and its fault
        self._coach = Coach(link.view)
        self._matched: bool | None = None  # whether the command on its way is the one expected
        self._raced = self._seen = False
        self._play([timed for timed in step.play if not timed.after])
        link.delay_ms = 0 if step.runs else step.delay
        self.phase = "ready" if step.runs else "task" if step.waits else "read"
        self.response = ""
        self.turn += 1

    def _play(self, commands: Sequence[TimedCommand]) -> None:
        for timed in commands:
            if timed.after:
                self.link.advance(self._marks[-1].now + timed.after)
            self._note_troubles(timed.line, self.link.play(timed.actor, timed.command), ev.Refusal)

    def _note_troubles(self, line: int, events: Sequence[ev.Event], *kinds: type) -> None:
        for event in events:
            if isinstance(event, ev.Refusal) and ev.Refusal in kinds:
                self.troubles.append((line, f"the floor refuses this: {event.why}"))
            elif isinstance(event, ev.Breached) and ev.Breached in kinds:
                self.troubles.append((line, f"this is a {event.kind} breach, so it cannot be the right answer"))

    def _run(self) -> None:
        link, step = self.link, self.step
        link.schedule((link.now + timed.after, timed.actor, timed.command) for timed in step.play if timed.after)
        link.speed, link.delay_ms = step.speed, step.delay
        link.until = min(link.now + seconds(step.watch), link.last_moment) if step.watch else link.last_moment
        self.phase = "watch" if step.watch else "task"

    def _perform(self) -> list[Command]:
        link, step = self.link, self.step
        self._play([*(timed for timed in step.play if timed.after), *step.meanwhile])
        if step.watch:
            link.advance(self._marks[-1].now + seconds(step.watch))
        if step.expect:
            events = link.play(link.seat, step.expect)
            if not step.meanwhile:
                self._note_troubles(step.line, events, ev.Refusal, ev.Breached)
            return [step.expect]
        view, order = link.floor_view, step.handle or step.pick
        if order and not working_id(view, order) and order.lower() not in map(str.lower, view.shadows):
            self.troubles.append((step.line, f"order {order} is not in one of {link.seat}'s windows at this step"))
        return link.solve(working_id(view, step.handle), self._improved) if step.handle else []

    def _improved(self, advice: Command) -> Command:
        if not self.step.improve or not isinstance(advice, Execute) or advice.party:
            return advice
        view = self.link.floor_view
        order = view.orders[advice.id]
        return replace(advice, price=advice.price - SIGN[order.side] * view.stock(order.symbol).tick)

    def _symbol_of(self, command: Command) -> str:
        view, name = self.link.floor_view, getattr(command, "id", "")
        order = view.orders.get(name) or view.finished.get(name) or view.shadows.get(name)
        return order.symbol if order else ""

    # Judging

    def _gate(self, command: Command) -> str:
        step = self.step
        if self.phase != "task":
            return (
                "the clock is running by itself. Watch."
                if self.phase == "watch"
                else "read the card above, and go on from there."
            )
        if step.choices:
            return "answer the question on the card above."
        if self._matched is not None:
            return "your last command is still on its way."
        named = getattr(command, "id", "").lower() if isinstance(command, ON_AN_ORDER) else None
        if step.expect and (self._is_expected(command, step.expect) or isinstance(command, Execute)):
            self._matched = self._is_expected(command, step.expect)  # a wrong execution is let through, to be seen
        elif not step.handle or named != step.handle.lower():
            self._respond(_OFF_TASK)
            return "this step asks for something else."
        elif step.improve and isinstance(command, Execute) and not self._improves(command):
            self._respond("That price is no better than the order is due already, so it was not sent.")
            return "this step asks for a better price."
        self._coach.sent(command)
        if not self._raced:
            self._raced = True
            self._play(step.meanwhile)
        return ""

    def _improves(self, command: Execute) -> bool:
        order = working_id(self.link.view, command.id)
        if not order or command.party:
            return True
        context = context_of(self.link.view, order)
        return context.sign * (command.price - fair_price(context)) > 0

    def _is_expected(self, command: Command, expected: Command) -> bool:
        return type(command) is type(expected) and self._essence(command) == self._essence(expected)

    def _essence(self, command: Command) -> dict[str, object]:
        """What a command comes to, however it was written."""
        view = self.link.view
        if isinstance(command, Execute) and (order := working_id(view, command.id)):
            party = "" if command.party.lower() == view.seat.lower() else command.party
            command = replace(
                command, shares=command.shares or judge(context_of(view, order), command).shares, party=party
            )
        values = {name: getattr(command, name) for name in command.__struct_fields__}
        if not isinstance(command, ON_AN_ORDER):
            values.pop("id", None)
        values.pop("reason", None)  # anyone's own words will do
        if self.step.any_size:
            values |= {name: bool(values[name]) for name in _SIZES if name in values}
        return {name: value.lower() if isinstance(value, str) else value for name, value in values.items()}

    def _check_command(self, notes: list[CoachNote], events: Sequence[ev.Event]) -> None:
        refusal = next((each for each in events if isinstance(each, ev.Refusal) and each.command), None)
        fault = next((note for note in notes if note.grade == "breach"), None)
        if self._matched and (self.step.meanwhile or not (refusal or fault)):
            self._succeed()
        elif refusal:
            self._matched = None
            self._respond(f"Refused. {refusal.why}")
        else:
            self._fail(fault.text if fault else "That traded, but it is not what this step asks for.")

    def _check_handling(self, notes: list[CoachNote]) -> None:
        view = self.link.view
        order = working_id(view, self.step.handle)
        waiting = bool(order and view.mine_to_execute(view.working[order]))
        fault = next((note for note in notes if note.grade != "right"), None)
        self._seen = self._seen or waiting
        if fault and fault.grade == "refused" and waiting:
            self._respond(fault.line)
        elif fault:
            self._fail(fault.line)
        elif notes and not waiting:
            self._succeed()
        elif self._seen and not waiting:
            self._fail(f"Order {self.step.handle} left your window before you had dealt with it.")
        elif not waiting and self.link.quiet:
            self._succeed(f"Order {self.step.handle} did not come to your window this time, so go on.")

    def _respond(self, text: str) -> None:
        self.response = f"{text.removesuffix('.')}. {self.step.wrong}".strip()

    def _fail(self, text: str) -> None:
        self.link.speed, self.phase = 0, "wrong"
        self._respond(text)

    def _succeed(self, response: str = "") -> None:
        self.link.speed = 0
        self.link.advance()
        self.phase, self.response = "right", response


def rehearse(lesson: Lesson, progress: Callable[[float], None] = lambda part: None) -> None:
    """Play a lesson through with its own answers. Raises BadInput at the first line that does not work."""
    tutor = Tutor(lesson)
    try:
        while tutor.phase != "finished":
            progress(tutor.place / len(lesson.steps))
            if tutor.phase != "read":
                tutor.show_me()
            if tutor.troubles:
                line, cause = tutor.troubles[0]
                raise BadInput(cause, str(lesson.path), line)
            tutor.go_on()
    finally:
        tutor.link.close()
