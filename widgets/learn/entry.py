"""What the shell calls. Each imports its part when it is called, so that a floor opens without the rest."""

from terminal.floor.link import Link
from terminal.training.exam import ExamLink
from widgets.desk import Desk, Sitting


def open_lessons(desk: Desk) -> None:
    from widgets.learn.school import School

    desk.show_window(School(desk, "lessons"))


def open_drills(desk: Desk) -> None:
    from widgets.learn.school import School

    desk.show_window(School(desk, "drills"))


def first_lesson(desk: Desk) -> None:
    from terminal.training.lessons import lesson_paths
    from widgets.learn.lesson_card import open_lesson

    open_lesson(desk, lesson_paths()[0])


def exam_link(link: Link) -> Link:
    return ExamLink(link)


def attach(desk: Desk, sitting: Sitting) -> None:
    from widgets.learn.coach_tab import CoachTab

    if sitting.window.post.view.specialist:
        CoachTab(desk, sitting)
