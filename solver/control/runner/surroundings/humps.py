"""What a swinging foot must clear on its way from one print to the next."""

from solver.body.compiled import formula
from solver.control.runner.floor import along, between, clamp, length
from solver.control.runner.state import Footprint
from solver.control.runner.surroundings.ground import Ground, floor_at

_SAMPLES = 20, 40  # along a step, and a jump
_SLIGHT = 0.02  # metres
_TOE, _HEEL = 0.11, 0.24  # how soon a foot meets a thing, and how late it is past it
_HIGHEST = 0.5, 0.8  # above both prints: anything higher is overhead
_SHORT_SWING = 1.75
_EDGE = 0.07  # a change between two samples that no slope gives
_CLIFF = 1.5  # the gradient with which a jump's hump falls away


@formula
def _base(start: Footprint, end: Footprint, share: float) -> float:
    """What a hump is measured from: the line between the prints, or in a jump the lower of them."""
    return min(start.height, end.height) if end.is_jumped else between(start.height, end.height, share)


@formula
def measure_hump(ground: Ground, start: Footprint, end: Footprint, is_jump: bool) -> None:
    """Fill the `end` print's hump."""
    end.is_jumped = is_jump
    span = length(end.at - start.at)
    ceiling = max(start.height, end.height) + _HIGHEST[1 * is_jump]
    samples = min(_SAMPLES[1 * is_jump], 2 + int(span / 0.04))
    first = last = excess = 0.0
    top = before = start.height
    has_edge = False
    for sample in range(1, samples + 1):
        share = sample / samples
        height, _ = floor_at(ground, start.at + share * (end.at - start.at), ceiling)
        has_edge |= abs(height - before) > _EDGE
        before = height
        above = height - _base(start, end, share)
        top = max(top, height)
        if above > max(0.6 * excess, _SLIGHT):
            if 0.6 * above > excess:
                first = share * span
            last = share * span
            excess = max(excess, above)
    end.hump = excess
    end.hump_top = top
    end.hump_start = first - span / samples - _TOE * has_edge
    end.hump_end = last + span / samples + _HEEL * has_edge
    end.is_stepped = excess > 0.0 and has_edge and span < _SHORT_SWING and not is_jump


@formula
def _gone(start: Footprint, end: Footprint, at: complex) -> float:
    """The share of the way from one print to the other."""
    span = end.at - start.at
    return clamp(along(at - start.at, span) / (along(span, span) + 1e-9), 0.0, 1.0)


@formula
def base_between(start: Footprint, end: Footprint, at: complex) -> float:
    """A height that a swinging foot must never sink below."""
    return min(start.height, end.height) if end.is_stepped else _base(start, end, _gone(start, end, at))


@formula
def ground_between(start: Footprint, end: Footprint, at: complex) -> float:
    """Under a swinging foot: the base, and on it the hump with a ramp either side."""
    base = base_between(start, end, at)
    if end.hump == 0.0 or end.is_stepped:
        return base
    span = length(end.at - start.at) + 1e-6
    gone = span * _gone(start, end, at)
    if end.is_jumped:
        ground = base + end.hump - _CLIFF * max(end.hump_start - gone, gone - end.hump_end, 0.0)
        ground = max(ground, base)
        return min(ground, start.height + 3.0 * _CLIFF * gone, end.height + 3.0 * _CLIFF * (span - gone))
    rising = gone / max(end.hump_start, 0.06)
    falling = (span - gone) / max(span - end.hump_end, 0.1)
    return base + end.hump * min(rising, falling, 1.0)
