"""Getting the solver's machine code into memory before anything is timed or waited for."""

import threading
from collections.abc import Callable

from solver.control.pose.playback import to_motion
from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit

_PATIENCE = 2.5  # s; loading cached kernels takes less


def load_kernels(seed: Seed, tell: Callable[[str], None]) -> None:
    """Solves the unedited clip once. `tell` hears of it if that turns out to need compiling."""
    timer = threading.Timer(_PATIENCE, tell, ["Compiling the solver for this machine; it happens once."])
    timer.start()
    try:
        to_motion(seed.body, solve_edit(seed, Edit()).trajectory, 30.0)
    finally:
        timer.cancel()
