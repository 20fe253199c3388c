"""Looking after an unattended game: resetting it for the next visitor, and showing it off meanwhile."""

from game import sdl
from game.director import Director
from game.input.devices import Devices
from game.options import Switches
from game.ui.title import Title

_WARNING = 8.0  # seconds of countdown before a reset
_POINTER_SHOWN = 2.0  # seconds after the mouse last moved
_SHOWING = 20.0  # seconds of each mode, of which the second half explains itself


class Kiosk:
    def __init__(self, director: Director) -> None:
        sdl.allow_bluetooth_rumble()  # no other program is going to want the pads
        self._director = director
        self._idle = self._mouse_idle = 0.0
        self._showing: float | None = None

    @property
    def shows_pointer(self) -> bool:
        return self._mouse_idle < _POINTER_SHOWN

    @property
    def countdown(self) -> float | None:
        """Seconds until a game that seems abandoned is reset, once that is near."""
        left = self._director.settings.idle_seconds - self._idle
        return left if 0 < left < _WARNING and not isinstance(self._director.screen, Title) else None

    def update(self, dt: float, devices: Devices) -> None:
        director = self._director
        self._mouse_idle = 0.0 if devices.mouse.moved else self._mouse_idle + dt
        self._idle = 0.0 if devices.active else self._idle + dt
        if self._idle < director.settings.idle_seconds:
            if self._showing is not None:
                self._showing, director.switches = None, Switches()
        elif self._showing is None:
            self.reset()
        else:
            self._show_off(self._showing + dt)

    def reset(self) -> None:
        self._idle, self._showing = self._director.settings.idle_seconds, 0.0
        self._director.switches = Switches()
        self._director.course = self._director.options.course
        self._director.show_title(self._director.first_mode)

    def _show_off(self, seconds: float) -> None:
        if seconds > _SHOWING and isinstance(title := self._director.screen, Title):
            title.move(1)
            seconds = 0.0
        self._showing, self._director.switches.explain = seconds, seconds > _SHOWING / 2
