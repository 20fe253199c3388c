"""What a swinging foot must clear on its way from one print to the next."""

from solver.body.compiled import formula
from solver.control.runner.floor import between, length
from solver.control.runner.state import Footprint
from solver.control.runner.surroundings.ground import Ground, floor_at

_SAMPLES = 20
_SLIGHT = 0.025  # metres above the straight line
_TOE, _HEEL = 0.1, 0.22  # how soon a foot meets a thing, and how late it is past it
_HIGHEST = 0.5  # above both prints: anything higher is overhead
_SHORT_SWING = 1.35


@formula
def measure_hump(ground: Ground, start: Footprint, end: Footprint, is_jump: bool) -> None:
    """Fill the `end` print's hump."""
    span = length(end.at - start.at)
    ceiling = max(start.height, end.height) + (0.8 if is_jump else _HIGHEST)
    first = span
    last = 0.0
    top = -1e9
    samples = min(_SAMPLES + 20 * is_jump, 2 + int(span / 0.04))
    for sample in range(1, samples):
        share = sample / samples
        height, _ = floor_at(ground, start.at + share * (end.at - start.at), ceiling)
        if height > between(start.height, end.height, share) + _SLIGHT:
            first = min(first, share * span)
            last = share * span
            top = max(top, height)
    end.has_hump = top > -1e9
    end.hump_top = top
    end.hump_start = first - span / samples - _TOE
    end.hump_end = last + span / samples + _HEEL
    end.is_stepped = end.has_hump and span < _SHORT_SWING and not is_jump
