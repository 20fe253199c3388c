"""Which device plays which player."""

from collections.abc import Iterable
from dataclasses import dataclass

from game.input.controls import CENTRED, Action, Controls
from game.input.device import Device
from game.input.devices import Devices

_HANDOVER = 2.0  # idle seconds after which another device may take a player over
_LEAVE_UNPLUGGED = 5.0
_LEAVE_IDLE = 60.0


@dataclass
class Seat:
    """A seat without a device is waiting for one."""

    device: Device | None = None
    idle: float = 0.0


class Seats:
    """A free device joins with the hop button. Its stick alone takes over a player whom nobody is using."""

    def __init__(self, most: int) -> None:
        self.most = most
        self.taken = {0: Seat()}

    def update(self, devices: Devices, dt: float) -> dict[int, Controls]:
        """Each player's controls, in screen axes."""
        if self.most == 1:
            self.taken[0].device = devices.latest
            return {0: devices.controls}
        self._release(devices.all, dt)
        for device in devices.all:
            if all(seat.device is not device for seat in self.taken.values()):
                self._seat(device)
        return {
            player: seat.device.controls if seat.device else Controls() for player, seat in self.taken.items()
        }

    def could_join(self, devices: Iterable[Device]) -> Device | None:
        """One of `devices` whose hop button would add a player."""
        seated = [seat.device for seat in self.taken.values()]
        if len(seated) == self.most or None in seated:
            return None
        return next((device for device in devices if device not in seated), None)

    def _release(self, present: list[Device], dt: float) -> None:
        for player, seat in list(self.taken.items()):
            if seat.device and seat.device not in present:
                seat.device, seat.idle = None, 0.0
            seat.idle = 0.0 if seat.device and seat.device.active else seat.idle + dt
            if player and seat.idle > (_LEAVE_IDLE if seat.device else _LEAVE_UNPLUGGED):
                del self.taken[player]

    def _seat(self, device: Device) -> None:
        controls = device.controls
        joining = Action.HOP in controls.pressed
        if not joining and not (device.active and (controls.move, controls.face) != (CENTRED, CENTRED)):
            return
        waiting = [player for player, seat in self.taken.items() if seat.device is None]
        free = [player for player in range(self.most) if player not in self.taken]
        unused = [player for player, seat in self.taken.items() if seat.idle > _HANDOVER]
        if choices := waiting + (free if joining else []) + unused:
            self.taken[choices[0]] = Seat(device)
