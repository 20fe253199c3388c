"""What the commands say about a move set, as facts for JSON and as lines for people."""

from typing import Any

from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.moves.roles import LEAP_PUSH, RUN_STANCE, WALK_SINGLE
from solver.control.runner.scheduling.effort import TOP_SPEED

_TOLD = {"walk": WALK_SINGLE, "run": RUN_STANCE, "leap": LEAP_PUSH}


def describe_moves(moves: MoveSet) -> tuple[dict[str, Any], list[str]]:
    joints = len(moves.body.skeleton)
    top_speed = TOP_SPEED * moves.size**0.5
    speeds = {name: moves.roles[role].speeds.tolist() for name, role in _TOLD.items()}
    facts = {"kind": "moves", "joints": joints, "top_speed_m_s": top_speed, "speeds_m_s": speeds}
    lines = [f"A move set for {joints} joints, with a top speed of {top_speed:.1f} m/s."]
    lines += [f"  {name}: {', '.join(f'{speed:.1f}' for speed in told)} m/s" for name, told in speeds.items()]
    return facts, lines
