"""The running character's long trials, of which the tests run short stretches.

python -m scripts.audit_running [gaits] [responses] [random] [levels] [clutter] [others]
By default all but `others`, which repeats the three long trials with more seeds.
Each prints its detail, and the last table holds the rows of docs/running.md.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from benchmarks.measure import print_table, shared_file
from tests import responses, running
from tests.generated_levels import cluttered_level

Rows = Iterator[tuple[str, str]]
_MINUTES = 10
_LEVELS = 200
_OTHER_SEEDS = range(1, 9)
_MINUTE = 60 * running.FPS  # frames
_OVERLAP = 90  # frames, so that no flight is judged only in halves
_GAIT = (
    "{speed_m_s:.2f} m/s, {steps_per_s:.2f} steps a second, bounce {bounce_cm:.1f} cm, "
    "thigh swing {thigh_swing_deg:.0f}°, knee {knee_least_deg:.0f}° to {knee_most_deg:.0f}°"
)


def gaits() -> Rows:
    speeds = 1.3, 3.4, 6.0
    figures = [running.gait(speed) for speed in speeds]
    rows = [(name, *(f"{each[name]:.2f}" for each in figures)) for name in figures[0]]
    print_table(("Asked for, m/s", *map(str, speeds)), rows)
    for speed, each in zip(speeds, figures, strict=True):
        yield f"Asked for {speed:g} m/s", _GAIT.format(**each)


def _spread(values: Any, unit: str = "s") -> str:
    least, most = f"{min(values):.2f}", f"{max(values):.2f}"
    return f"{most} {unit}" if least == most else f"{least} to {most} {unit}, mean {np.mean(values):.2f}"


def response_times() -> Rows:
    starts = responses.start_times()
    yield "From standing, until a joint has moved 2 cm", _spread(responses.answer_times())
    yield "From standing to 4 m/s", f"{starts[0]:.2f} s ahead; at most {max(starts):.2f} s in any direction"
    yield "From 5 m/s to under 0.3", _spread(responses.stop_times())
    yield "A 90° cut at 5 m/s, to within 15°", _spread(responses.cut_times())
    yield "From 5 m/s to 2 m/s the other way", _spread(responses.reversal_times())
    for name, hold in (("tapped", 0.08), ("held", 0.8)):
        jump = responses.jumps(0, hold)
        yield (
            f"A standing jump, {name}",
            f"Leaves after {_spread(jump.delays)}, rises {_spread(jump.rises, 'm')}",
        )
    leap = responses.jumps(6, 0.8)
    yield "A held leap at 6 m/s", f"Leaves after {_spread(leap.delays)}; spans {_spread(leap.spans, 'm')}"


def _verdict(noun: str, results: list[dict[str, Any]]) -> str:
    broken = Counter(name for result in results for name in result["broken"])
    limits = running.auditor().LIMITS
    worst = {name: max(result["worst"][name] for result in results) for name in limits}
    rows = [(name, f"{worst[name]:.3g}", f"{limit:g}", broken[name]) for name, limit in limits.items()]
    print_table(("", "Worst", "Limit", f"Broken in so many {noun}"), rows)
    passed = f"{sum(not result['broken'] for result in results)} of {len(results)} {noun} pass the audit"
    usual = ", ".join(f"`{name}` in {count}" for name, count in broken.most_common(3))
    return f"{passed}. Broken most: {usual}" if broken else passed


def _audit_minutes(run: Any, solids: Any = None) -> list[dict[str, Any]]:
    """A minute at a time, since the audit's memory grows with frames times triangles."""
    starts = range(0, len(run.joints) - _OVERLAP, _MINUTE)
    minutes = [slice(start, start + _MINUTE + _OVERLAP) for start in starts]
    return [running.audit(run, solids, frames) for frames in minutes]


def random_input(seeds: range = range(1)) -> Rows:
    results = []
    for seed in seeds:
        run = running.record(running.athlete(), running.RandomPlayer(seed), 60 * _MINUTES)
        results += _audit_minutes(run)
    yield "Random input, on the flat", _verdict("minutes", results)


def levels(seeds: range = range(_LEVELS)) -> Rows:
    results = []
    unfinished = []
    for seed in seeds:
        run, solids, has_finished = running.cross_course(seed)
        results.append(running.audit(run, solids))
        if not has_finished:
            unfinished.append(seed)
    print(f"Unfinished seeds: {unfinished}\n")
    finished = f"{len(seeds) - len(unfinished)} are finished"
    yield f"A scripted player on {len(seeds)} generated levels", f"{finished}; {_verdict('runs', results)}"


def clutter(seeds: range = range(1)) -> Rows:
    results = []
    falls = 0
    stuck = []
    for seed in seeds:
        solids = cluttered_level(seed)
        run, stuck_at = running.roam(solids, 60 * _MINUTES)
        results += _audit_minutes(run, solids)
        falls += len(run.of_kind("fall"))
        stuck += stuck_at
    print(f"Stuck at these seconds: {stuck}\n")
    inside = sum("inside_mm" in result["broken"] for result in results)
    mishaps = f"{falls} falls, stuck {len(stuck)} times, a joint inside in {inside} minutes"
    yield "Random input, among clutter", f"{mishaps}; {_verdict('minutes', results)}"


def other_seeds() -> Rows:
    """Faults are rare, so one seed says little about how rare."""
    yield from random_input(_OTHER_SEEDS)
    yield from levels(range(_LEVELS, 2 * _LEVELS))
    yield from clutter(_OTHER_SEEDS[:3])


def main(wanted: list[str]) -> None:
    trials: dict[str, Callable[[], Rows]] = {
        "gaits": gaits,
        "responses": response_times,
        "random": random_input,
        "levels": levels,
        "clutter": clutter,
        "others": other_seeds,
    }
    if unknown := set(wanted) - set(trials):
        sys.exit(f"There is no trial '{unknown.pop()}'; choose from {', '.join(trials)}.")
    shared_file("tools")
    rows: list[tuple[str, str]] = []
    for name in wanted or [name for name in trials if name != "others"]:
        print(f"## {name}\n", flush=True)
        rows += trials[name]()
    print_table(("Trial", "Result"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
