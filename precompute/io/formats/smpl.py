"""Telling SMPL parameters, which research data sets store as .npz, from Hangtime's own files."""

import zipfile
from pathlib import Path

from solver.body.errors import InputError

_POSES = {"poses", "pose_body", "body_pose", "smpl_poses", "pose_aa", "fullpose"}
_OTHERS = {"betas", "trans", "transl", "global_orient", "root_orient", "smpl_trans"}


def refuse_smpl(path: Path) -> None:
    names = _array_names(path)
    if names & _POSES and names & _OTHERS:
        raise InputError(
            f"{path} holds SMPL parameters, whose skeleton is in a body model that needs a licence; load it "
            "into Blender with the SMPL-X add-on from smpl-x.is.tue.mpg.de, and export it as BVH or FBX."
        )


def _array_names(path: Path) -> set[str]:
    if path.suffix.lower() != ".npz" or not path.is_file():
        return set()
    try:
        with zipfile.ZipFile(path) as archive:
            return {name.removesuffix(".npy") for name in archive.namelist()}
    except (
        OSError,
        ValueError,
        NotImplementedError,
        zipfile.BadZipFile,
    ):  # its reader will say what is wrong
        return set()
