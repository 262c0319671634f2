import pytest

from terminal.floor.floor import Floor
from terminal.floor.local import LocalLink
from terminal.scenario.loading import loads
from tests.support.posts import Driver
from widgets.day.entry import DayPanels
from widgets.post.window import TerminalWindow


class DayDriver(Driver):
    def shows(self, name):
        """Whether a panel is in sight."""
        return not self.window.panel(name).visibleRegion().isEmpty()

    def offers(self, name):
        """Whether it at least has a tab."""
        return not self.window.docks.docks[name].isHidden()


@pytest.fixture
def sit(qapp):
    """Sit at a paused floor with the day's panels. With a `shell`, it is as the start screen does it."""
    own = []

    def at(scenario, seat="A", *, shell=None):
        scenario = loads(scenario) if isinstance(scenario, str) else scenario
        if shell:
            open_floor = shell.trade(scenario, seat, paused=True)
            return DayDriver(open_floor.window, open_floor.floor).show(1366, 768)
        floor = Floor(scenario, people=[seat])
        own.append(DayDriver(TerminalWindow(LocalLink(floor, seat, paused=True)), floor))
        DayPanels(own[-1].window)
        return own[-1].show(1366, 768)

    yield at
    for driver in own:
        driver.close()
