"""The instructor's console for a course. It outlasts the rounds and the host; a floor's own console opens from it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from terminal.course.folder import Course
from terminal.course.grading import grade_rounds
from terminal.engine.clock import show_length
from terminal.errors import BadInput
from terminal.remote.class_messages import TraineeRow
from terminal.remote.classroom.code import read_code
from terminal.remote.classroom.instructor_link import course_keys, instructor_invite
from terminal.remote.invite import Invite, read_invite
from terminal.remote.link import NetworkLink
from widgets.course.assigning import HomeworkPage
from widgets.course.class_list import ClassListWindow
from widgets.course.grades import GradesPage
from widgets.course.recent import remember_course
from widgets.help.entry import show_help, topic_of
from widgets.kit.controls import Badge, Label, button
from widgets.kit.forms import TwicePressed, fill_screen, line_of, stacked
from widgets.kit.keybar import KeyBar
from widgets.kit.keymap import Keymap
from widgets.kit.palettes import Tone
from widgets.kit.status_line import StatusLine
from widgets.kit.theme import theme
from widgets.remote.classroom.admission import AdmissionPanel
from widgets.remote.classroom.control import ClassControl
from widgets.remote.classroom.headline import class_headline
from widgets.remote.classroom.messages import ClassMessagesPanel
from widgets.remote.classroom.projector.window import Projector
from widgets.remote.classroom.rounds import USUAL_FLOOR, RoundPanel
from widgets.remote.classroom.trainees import TraineesPanel
from widgets.remote.connecting import Connector
from widgets.remote.seats import take_seat
from widgets.services import ShellServices


class CourseConsole(QWidget):
    def __init__(self, services: ShellServices, course: Course | None, invite: Invite | None = None) -> None:
        super().__init__()
        self._services = services
        self.control = control = ClassControl(self, course)
        self._starting, self._looking = Connector(self), Connector(self)
        self._floor_invite = ""  # of the floor whose console was last asked for
        self.projector: Projector | None = None
        self.grades: GradesPage | None = None
        self.homework: HomeworkPage | None = None
        self.setProperty("help_topic", "course")
        self.key_bar = KeyBar()
        self.keymap = Keymap(self, self.key_bar)
        self.banner, self.remark = StatusLine(), Label(elide=True)
        self.trainees, self.admission = TraineesPanel(control, self._look_at), AdmissionPanel(control)
        self.rounds, self.messages = RoundPanel(control, self.start_host, self._open_floor), ClassMessagesPanel(control)
        self._lay_out()
        self._bind_keys()
        control.said.connect(self.say)
        control.changed.connect(self.refresh)
        control.course_changed.connect(self._course_changed)
        self._starting.started.connect(control.connect_to)
        self._starting.started.connect(lambda: self.say("The host has started.", "good"))
        self._looking.joined.connect(self._show_floor)
        for connector in (self._starting, self._looking):
            connector.failed.connect(lambda why: self.say(why, "bad"))
        if invite:
            control.connect_to(invite)
        control.look()
        self.refresh()
        fill_screen(self)
        self.rounds.setFocus()

    def _lay_out(self) -> None:
        self.clock, self.title = Label(kind="clock", tip="Time left in the round"), Label(kind="strong", elide=True)
        self.clock.setFixedWidth(theme().px(150))
        self.code, self.pill = button("", self._copy_code, tip="The class code. Press to copy it.", quiet=True), Badge()
        self.code.setAccessibleName("Copy the class code")
        self.freezer = self.keymap.button("course.freeze", self.toggle_freeze, "Start the clock")
        self.freezer.setMinimumWidth(theme().px(120))
        self.stopper = TwicePressed("Stop the host", self.stop_host, "A round that is running waits for next time.")
        shower = self.keymap.button("course.projector", self.open_projector, "Projector")
        parts = (self.clock, self.freezer, (self.title, 1), self.code, self.pill, shower, self.stopper)
        header = line_of(*parts, self.keymap.menu_button())
        header.setContentsMargins(7, 1, 0, 1)
        header.setSpacing(10)
        self.lister = button("Update the class list…", self._update_list, tip="From a later list", quiet=True)
        self.trainees.bar.row.addWidget(self.lister)
        side = stacked((self.admission, 1), (self.rounds, 0), (self.messages, 1))
        side.setFixedWidth(theme().px(420))
        self.tabs, self.pages = QTabBar(expanding=False), QStackedWidget()
        self.tabs.setAccessibleName("Pages")
        self.tabs.addTab("CLASS")
        self.pages.addWidget(stacked((self.trainees, 1), (side, 0), across=True))
        self.tabs.currentChanged.connect(self.pages.setCurrentIndex)
        column = QVBoxLayout(self)
        column.setContentsMargins(7, 5, 7, 4)
        column.setSpacing(5)
        column.addLayout(header)
        column.addWidget(self.banner)
        column.addLayout(line_of(self.tabs, (self.remark, 1)))
        self.remark.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        column.addWidget(self.pages, 1)
        column.addWidget(self.key_bar)
        for control in self.findChildren(QAbstractButton):
            if control.focusPolicy() != Qt.FocusPolicy.NoFocus:
                control.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def _bind_keys(self) -> None:
        keymap = self.keymap
        keymap.bind("help", lambda: show_help(topic_of(QApplication.focusWidget() or self), self))
        keymap.bind("course.class", partial(self._go_to, 0, self.trainees))
        keymap.bind("course.grades", lambda: self._go_to(1, self.grades))
        keymap.bind("course.homework", lambda: self._go_to(2, self.homework))
        keymap.bind("course.admit", self.admission.all.click)
        keymap.bind("course.round", partial(self._go_to, 0, self.rounds))
        keymap.bind("course.in-need", self._next_in_need)
        keymap.bind("course.message", self._write)
        keymap.bind("close", self.close)
        keymap.bind_appearance()

    def _go_to(self, page: int, widget: QWidget | None) -> None:
        if widget:
            self.tabs.setCurrentIndex(page)
            widget.setFocus(Qt.FocusReason.ShortcutFocusReason)
        else:
            self.say("Grades and homework are in the course's folder, on the host's own computer.", "warn")

    def _next_in_need(self) -> None:
        self.tabs.setCurrentIndex(0)
        self.trainees.pick_next_in_need()

    def _write(self) -> None:
        """To the trainee who is picked, if the keys are in the class list."""
        if self.trainees.key and any(table.hasFocus() for table in self.trainees.tables):
            self.messages.to.setCurrentIndex(self.messages.to.findData(str(self.trainees.key)))
        self._go_to(0, self.messages)

    def say(self, text: str, tone: Tone) -> None:
        self.remark.set(text, tone)

    def _offer_usual_network(self, course: Course) -> None:
        """The same address gives the same code."""
        if course.keys_path.exists():
            try:
                listen = course_keys(course.folder).hosting.listen
            except BadInput:
                return  # starting the host says what is wrong
            self.rounds.listen.setCurrentIndex(max(0, self.rounds.listen.findData(listen)))

    def _course_changed(self) -> None:
        if self.grades and self.homework:
            for part in (self.grades, self.homework.setting, self.homework.collecting):
                part.refresh()
        elif course := self.control.course:
            remember_course(course.folder)
            self._offer_usual_network(course)
            self.grades = GradesPage(self._services, course, self.debrief)
            self.homework = HomeworkPage(self._services, course)
            for title, page in (("GRADES", self.grades), ("HOMEWORK", self.homework)):
                self.pages.addWidget(page)
                self.tabs.addTab(title)
            for speaker in (self.grades, self.homework.setting, self.homework.collecting):
                speaker.said.connect(self.say)

    def start_host(self, listen: str) -> None:
        if not (course := self.control.course) or self._starting.busy:
            return
        try:
            running = instructor_invite(course.folder)
        except BadInput as error:
            self.say(str(error), "bad")
            return
        if running:
            self.control.connect_to(running)
        else:
            self.say("Starting the host…", "accent")
            self._starting.start_course(USUAL_FLOOR, course.folder, ["--listen", listen])

    def stop_host(self) -> None:
        if link := self.control.link:
            self.control.answers.expect(link.stop_host(), "The host has stopped.", self.control.hang_up)

    def toggle_freeze(self) -> None:
        if (link := self.control.link) and (running := self.control.state.round):
            self.control.answers.expect(link.freeze(not running.frozen))

    def _copy_code(self) -> None:
        QApplication.clipboard().setText(self.code.text())
        self.say("The class code is copied. It opens nothing until you admit whoever types it.", "good")

    def _look_at(self, trainee: TraineeRow) -> None:
        self._looking.dial(read_invite(trainee.console), trainee.seat)

    def _open_floor(self) -> None:
        """In heats, that of the trainee who is picked."""
        trainee, running = self.trainees.trainee, self.control.state.round
        if line := (trainee.console if trainee else "") or (running.console if running else ""):
            self._floor_invite = line
            self._looking.dial(read_invite(line))

    def _show_floor(self, link: NetworkLink) -> None:
        control, invite, seated = self.control, self._floor_invite, dict[str, str]()

        def trainees() -> dict[str, str]:
            """They are kept after the round ends, when the class's state has no seats."""
            seated.update((each.seat, each.name) for each in control.state.trainees if each.console == invite)
            return seated

        take_seat(self._services, link, trainees)

    def _update_list(self) -> None:
        window = ClassListWindow(self.control.course)
        window.updated.connect(lambda changes: self.say(changes, "good"))
        self._services.show_window(window)

    def open_projector(self) -> Projector:
        if not self.projector:
            self.projector = Projector(self._services, self.control)
            self.projector.closed.connect(lambda: setattr(self, "projector", None))
        self._services.show_window(projector := self.projector)
        return projector

    def debrief(self, number: int) -> None:
        self.open_projector().debrief(number)

    def refresh(self) -> None:
        control, state = self.control, self.control.state
        running = state.round
        self.setWindowTitle(f"{state.title or 'Course'} · PACE Terminal")
        self.clock.set(
            f"{show_length(running.end - running.now)} left" if running else "",
            "warn" if running and running.frozen else "text",
        )
        self.clock.setVisible(running is not None)
        self.freezer.setVisible(running is not None)
        self.freezer.setEnabled(running is not None)
        self.freezer.setText("Freeze" if running and not running.frozen else "Start the clock")
        self.freezer.setAccessibleName(self.freezer.text())
        self.title.set("  ·  ".join(filter(None, ("Instructor's console", state.title))))
        self.code.setText(read_code(state.code).grouped if state.code else "")
        for shown in (self.code, self.stopper):
            shown.setVisible(control.linked)
        self.lister.setVisible(control.course is not None)
        self.pill.set(
            "LINKED" if control.linked else "NO HOST", "good" if control.linked else "bad" if control.link else "muted"
        )
        self.banner.set(*class_headline(control))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.projector:
            self.projector.close()
        for window in QApplication.topLevelWidgets():
            if isinstance(window, ClassListWindow) and window.course and window.course is self.control.course:
                window.close()
        self._looking.cancel()
        self._starting.cancel()
        self.control.close()


def open_course(services: ShellServices, folder: Path) -> CourseConsole | None:
    """Linked to its host, if that is running. None if it cannot be opened, and the user has been told."""

    def read(_: object) -> tuple[Course, Invite | None]:
        course, invite = Course(folder), instructor_invite(folder)
        if not invite:
            grade_rounds(course)  # its host may have been stopped before it could
        return course, invite

    if not (opened := services.load(f"Opening {folder.name}", read)):
        return None
    services.show_window(console := CourseConsole(services, *opened))
    return console
