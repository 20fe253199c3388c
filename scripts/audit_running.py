"""The running character's long trials, of which the tests run short stretches.

python -m scripts.audit_running [gaits] [responses] [random] [levels] [clutter]; all of them by default.
"""

import sys
from collections import Counter
from typing import Any

import numpy as np

from benchmarks.measure import print_table, shared_file
from tests import responses, running
from tests.generated_levels import cluttered_level

_MINUTES = 10
_LEVELS = 200
_MINUTE = 60 * running.FPS  # frames
_OVERLAP = 90  # frames, so that no flight is judged only in halves


def gaits() -> None:
    speeds = 1.3, 3.4, 6.0
    figures = [running.gait(speed) for speed in speeds]
    rows = [(name, *(f"{each[name]:.2f}" for each in figures)) for name in figures[0]]
    print_table(("Asked for, m/s", *map(str, speeds)), rows)


def response_times() -> None:
    tap, held, leap = responses.jumps(0, 0.08), responses.jumps(0, 0.8), responses.jumps(6, 0.8)
    trials = {
        "Standing until a joint has moved 2 cm, s": responses.answer_times(),
        "Standing to 4 m/s ahead, s": responses.start_times()[:1],
        "The same in eight directions, s": responses.start_times(),
        "5 m/s to under 0.3, s": responses.stop_times(),
        "A 90° cut at 5 m/s to within 15°, s": responses.cut_times(),
        "5 m/s to 2 m/s the other way, s": responses.reversal_times(),
        "Standing tap to take-off, s": tap.delays,
        "Its rise, m": tap.rises,
        "Its rise when held, m": held.rises,
        "Press to take-off at 6 m/s, s": leap.delays,
        "A held leap between footprints, m": leap.spans,
    }
    rows = [(name, *(f"{of(values):.2f}" for of in (min, np.mean, max))) for name, values in trials.items()]
    print_table(("From every frame of a stride", "Least", "Mean", "Most"), rows)


def _print_audits(title: str, results: list[dict[str, Any]]) -> None:
    broken = Counter(name for result in results for name in result["broken"])
    rows = [
        (name, f"{max(result['worst'][name] for result in results):.3g}", f"{limit:g}", broken[name])
        for name, limit in running.auditor().LIMITS.items()
    ]
    print(f"{sum(not result['broken'] for result in results)} of {len(results)} {title} pass the audit.\n")
    print_table(("", "Worst", "Limit", f"Broken in so many {title}"), rows)


def _audit_minutes(run: Any, solids: Any = None) -> None:
    """A minute at a time, since the audit's memory grows with frames times triangles."""
    starts = range(0, len(run.joints) - _OVERLAP, _MINUTE)
    minutes = [slice(start, start + _MINUTE + _OVERLAP) for start in starts]
    _print_audits("minutes", [running.audit(run, solids, frames) for frames in minutes])


def random_input() -> None:
    _audit_minutes(running.record(running.athlete(), running.RandomPlayer(0), 60 * _MINUTES))


def levels() -> None:
    results, unfinished = [], []
    for seed in range(_LEVELS):
        run, solids, has_finished = running.cross_course(seed)
        results.append(running.audit(run, solids))
        if not has_finished:
            unfinished.append(seed)
    print(f"{_LEVELS - len(unfinished)} of {_LEVELS} levels are finished; not the seeds {unfinished}.")
    _print_audits("levels", results)


def clutter() -> None:
    solids = cluttered_level(0)
    run, stuck = running.roam(solids, 60 * _MINUTES)
    seconds = len(run.joints) / running.FPS
    print(f"{seconds:.0f} s with {len(run.of_kind('fall'))} falls. Tried every 5 s, it was stuck at {stuck}.")
    _audit_minutes(run, solids)


def main(wanted: list[str]) -> None:
    parts = {
        "gaits": gaits,
        "responses": response_times,
        "random": random_input,
        "levels": levels,
        "clutter": clutter,
    }
    if unknown := set(wanted) - set(parts):
        sys.exit(f"There is no trial '{unknown.pop()}'; choose from {', '.join(parts)}.")
    shared_file("tools")
    for name in wanted or parts:
        print(f"## {name}\n", flush=True)
        parts[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
