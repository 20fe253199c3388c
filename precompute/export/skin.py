"""The kernel that puts a pose on the user's own character."""

from solver.body.algebra import vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.level.queries import floor_below
from solver.control.level.terrain import Terrain
from solver.control.pose.retarget import RetargetPlan, retarget_pose
from solver.control.pose.rig import Posture

_HIGHEST = 0.4  # metres: a foot over a gap, or high over its floor, counts as this far above it
_ABOVE_BALL = 0.03


def pose_skin(plan: RetargetPlan, terrain: Terrain, pose: Posture, skin: Posture) -> None:
    """Both postures have a leading axis of one."""
    positions = pose.positions[0]
    floors = _floor_under(plan, terrain, positions, 0), _floor_under(plan, terrain, positions, 1)
    target = Posture(skin.positions[0], skin.world[0], skin.local[0])
    retarget_pose(plan, positions, pose.world[0], floors, target)


@formula
def _floor_under(plan: RetargetPlan, terrain: Terrain, positions: Floats, side: int) -> float:
    x, y, z = vec_at(positions, plan.source.legs[side, -1])
    return max(floor_below(terrain, x, y + _ABOVE_BALL, z)[0], y - _HIGHEST)
