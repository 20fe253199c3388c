from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from precompute.character.skin.athlete import athlete
from precompute.character.skin.mesh import TexturedPart
from precompute.io.gltf.writing.export import write_takes
from precompute.io.gltf.writing.figure import figure_of
from precompute.io.gltf.writing.takes import take_of_motion
from precompute.jumps.clip import load_clip


@pytest.fixture(scope="session")
def hop():
    return load_clip(Path("hop"))


@pytest.fixture(scope="session")
def character(hop, tmp_path_factory):
    """A textured, skinned humanoid with a short animation and no stamp, as another program would write it."""
    figure = figure_of(hop.body.skeleton, hop.body)
    mesh = athlete(hop.body, 0)
    image = np.tile(np.array([[[255, 0, 0, 255]], [[0, 0, 255, 255]]], np.uint8), (1, 2, 1))
    mesh = replace(mesh, uvs=mesh.positions[:, :2], textures=(TexturedPart(0, 100, image),))
    figure, motion = figure._replace(mesh=mesh, borrowed=True), hop.motion[10:50:2]
    path = tmp_path_factory.mktemp("character") / "character.glb"
    write_takes(path, figure, [take_of_motion("crouch", figure, motion)], motion.fps)
    return path
