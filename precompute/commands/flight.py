"""Make a flight that obeys Newton's laws from a few key poses and rough times.

Skills: back-layout, back-tuck, double-back-tuck, barani, rudi, half-in-one-and-a-half, rudi-out, dive.
Or give your own key poses in TOML, or a clip from whose flight the keys are extracted.
"""

import argparse
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from precompute.commands.clip_options import add_clip_arguments, read_options
from precompute.commands.options import add_json, add_output, print_result
from precompute.io.notes import note
from precompute.io.output import check_destinations
from solver.body.errors import InputError

if TYPE_CHECKING:
    from precompute.tools.flight.job import Job

EXAMPLE = "hangtime flight rudi -o rudi.bvh --report rudi.png"
_DEFAULT_JOINTS = ("right_hip", "right_shoulder")
_MOST_JOINTS = 12
_HELPED = 10.0  # a mean force above this shows


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="TRICK|POSES.toml|CLIP", help="a skill's name, a key-pose file or a clip")
    add_output(parser, "BVH or GLB; 60 fps for key poses, unless --fps", required=False)
    add("--body", metavar="BODY", help="paper (66 kg), heavy-thighs, athlete, or a TOML file")
    add("--compare", metavar="BODY", help="a second body, for the report and the loads")
    add("--report", type=Path, metavar="OUT.png", help="plot the residual, key times and joint loads")
    add("--joint", action="append", metavar="NAME", help="a joint to plot, such as left_knee; repeatable")
    add("--loads", type=Path, metavar="OUT.csv", help="write every joint's force and torque")
    add("--keys", type=int, default=8, metavar="N", help="how many keys to take from a clip (default 8)")
    add("--fit-gravity", action="store_true", help="follow the clip's own arc instead of 9.81 m/s²")
    add_json(parser)
    add_clip_arguments(parser)


def run(args: argparse.Namespace) -> None:
    from precompute.commands.reports.flight import flight_report
    from precompute.io.formats.motion_files import write_motion
    from precompute.tools.flight.loads import find_joint, write_loads
    from solver.control.family.validation import MOST_FRAMES

    _check(args)
    jobs = _jobs(args)
    joints = [find_joint(jobs[0].body, name) for name in args.joint or _DEFAULT_JOINTS]
    results = [job.solve() for job in jobs]
    fps = jobs[0].capture.clip.motion.fps if jobs[0].capture else read_options(args).fps or 60.0
    solutions = {result.job.body_name: result.solution for result in results}
    if fps * results[0].solution.after.duration > MOST_FRAMES:
        raise InputError(f"At {fps:g} fps the flight has over {MOST_FRAMES:,} frames; give a lower --fps.")
    motion = results[0].solution.after.motion(fps)
    if args.output:
        write_motion(args.output, motion)
    if args.loads:
        write_loads(args.loads, {name: solution.after for name, solution in solutions.items()}, fps)
    if args.report:
        flight_report(args.report, jobs[0].source.stem, solutions, joints)
    facts = [result.facts() for result in results]
    if results[0].solution.after.mean_force() > _HELPED:
        note("These keys cannot be flown without outside help; --report shows when. Try `slack` on the keys.")
    written = [f"Wrote {path}." for path in (args.output, args.loads, args.report) if path]
    extras = {"frames": len(motion), "fps": fps} | ({"compared": facts[1]} if args.compare else {})
    print_result(args, facts[0] | extras, [*(line for each in facts for line in _lines(each)), *written])


def _check(args: argparse.Namespace) -> None:
    from precompute.commands.reports.figure import check_report_path
    from precompute.io.formats.motion_files import check_writable
    from solver.flight.key_poses import MOST_KEYS

    if args.output:
        check_writable(args.output)
    if args.report:
        check_report_path(args.report)
    if args.loads and args.loads.suffix.lower() != ".csv":
        raise InputError(f"Cannot write the loads to {args.loads}; end its name with .csv.")
    check_destinations([args.output, args.report, args.loads], [Path(args.source)])
    if not 2 <= args.keys <= MOST_KEYS:
        raise InputError(f"--keys is {args.keys}; give from 2 to {MOST_KEYS}. About 8 suit a somersault.")
    if len(args.joint or ()) > _MOST_JOINTS:
        raise InputError(f"A report holds {_MOST_JOINTS} joints at most; --loads writes them all.")


def _jobs(args: argparse.Namespace) -> list["Job"]:
    from precompute.jumps.clip import load_clip
    from precompute.tools.flight.capture import captured_flight
    from precompute.tools.flight.job import capture_jobs, trick_jobs
    from precompute.tools.flight.tricks import is_trick, read_trick

    source, options = Path(args.source), read_options(args)
    bodies = [args.body, args.compare] if args.compare else [args.body]
    if is_trick(args.source):
        if args.frames or args.fit_gravity:
            raise InputError(f"{source} holds key poses; --frames and --fit-gravity apply only to a clip.")
        jobs = trick_jobs(source, read_trick(args.source), bodies)
    else:
        clip = load_clip(source, args.frames, options)
        capture = captured_flight(clip, args.keys, options.fps is not None, args.fit_gravity)
        for sentence in capture.clip.notes:
            note(sentence)
        jobs = capture_jobs(capture, bodies)
    if args.compare and jobs[0].body_name == jobs[1].body_name:
        jobs[1] = jobs[1]._replace(body_name=f"{jobs[1].body_name} (compared)")
    return jobs


def _lines(facts: Mapping[str, Any]) -> Iterator[str]:
    somersaults, twists = facts["somersaults"], facts["twists"]
    yield (
        f"{facts['body']} body, {facts['mass']:.1f} kg: {abs(somersaults):.2f} "
        f"{'back' if somersaults < 0 else 'front'} somersaults "
        f"and {abs(twists):.2f} twists in {facts['duration']:.2f} s"
    )
    yield (
        f"  mean force at the root {facts['mean_force']:.3g}, down from {facts['mean_force_before']:.3g}"
        f" ({facts['iterations']} iterations, {facts['solve_seconds']:.2f} s)"
    )
    yield "  key times " + " ".join(f"{time:.2f}" for time in facts["key_times"])
    if "capture_error" in facts:
        yield (
            f"  {1000 * facts['capture_error']:.0f} mm from the capture; "
            f"plain interpolation is {1000 * facts['capture_error_before']:.0f} mm from it"
        )
