"""Going from the Today page to a floor and back, through the windows."""

from terminal.scenario.spelling import spell
from terminal.view.advice import next_move
from tests.support.posts import Driver
from tests.support.shells import click, front
from widgets.learn.trainee import current_progress


def at_the_post(shell):
    open_floor = shell.open_floors[-1]
    driver = Driver(open_floor.window, open_floor.floor).show(1366, 768)
    driver.window.setUpdatesEnabled(False)  # painting would be most of the time
    return driver


def sit_exam(shell, stage):
    panel = front(shell.window).today.stages
    panel.list.choose(stage)
    click(panel.exam)
    return at_the_post(shell)


def blindly(driver):
    driver.press("F3", "Enter", frame=False)


def lawfully(driver):
    """Types a lawful command for each order that waits."""
    view = driver.post.view
    for order in list(view.working.values()):
        if order.id in view.working and order.status in ("auto-ex", "manual") and (move := next_move(view, order.id)):
            driver.command(spell(move, view.setup, order.symbol))


def play_out(qtbot, driver, act, every=7):
    """Returns the floor's entry in the history, once it has been scored."""
    while not driver.floor.ended:
        act(driver)
        driver.wait(every)
    qtbot.waitUntil(lambda: current_progress().record.history[-1].score is not None, timeout=60_000)
    return current_progress().record.history[-1]


def back_to_today(qtbot, shell):
    for window in list(shell.windows):
        window.close() or window.close()  # a running exam asks first
    qtbot.waitUntil(shell.window.isVisible)
    return front(shell.window).today
