"""Draw the picture of a run's phases for docs/method.md: python -m scripts.run_picture"""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from hangtime import Character, Moves
from solver.control.runner.moves.roles import ROLES

_PICTURE = Path(__file__).parents[1] / "docs" / "images" / "run-phases.png"
_GROUND = "#c77700"
_AIR = "#1f78b4"
_INK = "#222222"
_RATE = 240
_SECONDS = 2.25
_PRESS = 0.55, 1.0
_STICK = 0.0, 0.7


def main() -> None:
    moves = Moves.default()
    body = moves._solved.body
    character = Character(moves)
    character.step(4.0, _STICK)
    while not character.step(1 / _RATE, _STICK).events:
        pass
    troupe = character._core.runners.troupe
    frames = []
    footprints = []
    for time in np.arange(round(_SECONDS * _RATE)) / _RATE:
        pose = character.step(1 / _RATE, _STICK, _PRESS[0] < time < _PRESS[1])
        role = troupe.phases[0][troupe.states[0].phase].role
        frames.append((pose.positions, character.centre_of_mass, character.ground_force, role))
        footprints += [event.position[2] for event in pose.events if event.kind == "footfall"]
    joints, centres, forces, roles = map(np.array, zip(*frames, strict=True))
    origin = centres[0, 2]
    along = centres[:, 2] - origin

    figure = Figure(figsize=(10, 3.9), layout="constrained")
    poses, force = figure.subplots(2, sharex=True, height_ratios=(2.5, 1.2))
    for phase in np.split(np.arange(len(roles)), np.flatnonzero(np.diff(roles)) + 1):
        middle = phase[len(phase) // 2]
        role = ROLES[roles[middle]]
        colour = _GROUND if role.feet else _AIR
        for joint in body.skeleton.subtree(body.humanoid.hips)[1:]:
            bone = joints[middle, [body.skeleton.parents[joint], joint]]
            poses.plot(bone[:, 2] - origin, bone[:, 1], color=colour, linewidth=1.5)
        name = role.name.removeprefix("run_").replace("_", "\n")
        poses.text(along[middle], 2.35, name, color=colour, ha="center", va="bottom", fontsize=9)
        for axes in (poses, force) if role.feet else ():
            axes.axvspan(along[phase[0]], along[phase[-1]], color=_GROUND, alpha=0.1, linewidth=0)
    poses.plot(along, centres[:, 1], color=_INK, linewidth=0.9)
    poses.plot(np.array(footprints) - origin, np.full(len(footprints), -0.08), "^", color=_INK)
    poses.axhline(0, color=_INK, linewidth=0.8)
    poses.set(ylim=(-0.2, 2.75), ylabel="height, m")
    force.plot(along, forces[:, 1], color=_INK, label="up")
    force.plot(along, forces[:, 2], color=_AIR, label="forwards")
    force.legend(loc="upper center", bbox_to_anchor=(0.57, 1), ncols=2, frameon=False)
    force.set(ylabel="ground force,\nbody weights", xlabel="metres")
    for axes in (poses, force):
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(_PICTURE, dpi=100)


if __name__ == "__main__":
    main()
