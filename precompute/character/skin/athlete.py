"""The game's character, generated to fit any body."""

from functools import lru_cache

from precompute.character.skin.build import FINEST, Build
from precompute.character.skin.head import head
from precompute.character.skin.limbs import arm, leg
from precompute.character.skin.mesh import SkinnedMesh
from precompute.character.skin.pieces import sewn
from precompute.character.skin.shoes import shoe
from precompute.character.skin.trunk import trunk
from solver.body.body import Body


@lru_cache(maxsize=24)
def athlete(body: Body, detail: int = FINEST) -> SkinnedMesh:
    """Bound to `body.t_pose_world`, with the skeleton's joint indices. `detail` runs from 0 to `FINEST`."""
    build = Build(body, detail)
    pieces = [*trunk(build), *head(build)]
    for side, lower, upper in zip((1, -1), body.humanoid.legs, body.humanoid.arms, strict=True):
        pieces += [*leg(build, lower, side), *shoe(build, lower), *arm(build, upper, side)]
    return sewn(pieces, body)
