"""Sending a run or a jump to free run."""

import numpy as np
import pygame

from precompute.io.formats.motion_files import write_motion
from precompute.moves.moves_file import load_moves
from solver.control.runner.moves.roles import RUN_STANCE
from tests import game_clips as made


def test_a_dropped_run_is_played_then_joined_by_the_jump_and_exported(user, tmp_path):
    editor, work = user.editor, user.editor.document
    write_motion(tmp_path / "jog.bvh", made.in_place(made.move("run", 3.4)[0]))
    user.drop(tmp_path / "jog.bvh")
    user.settle()
    assert editor.driving is editor.free_run and editor.document is work, editor.message
    assert user.sees("Run: jog.bvh") and not user.sees("Jump: hop")

    runner = editor.free_run.mode.players[0].runner
    start = np.array(runner.position)
    pygame.event.post(pygame.Event(pygame.KEYDOWN, key=pygame.K_w, scancode=pygame.KSCAN_W, mod=0))
    user.wait(12, dt=0.1)
    pygame.event.post(pygame.Event(pygame.KEYUP, key=pygame.K_w, scancode=pygame.KSCAN_W, mod=0))
    assert np.linalg.norm(runner.position - start) > 1.0

    user.click("Free run")
    user.settle()
    assert user.sees("Run: jog.bvh") and user.sees("Jump: hop")
    user.app.files.ask_to_export()
    user.wait(3)
    user.enter("mine")
    user.settle()
    speeds = load_moves(tmp_path / "mine.npz").roles[RUN_STANCE].speeds
    assert np.array_equal(speeds, editor.free_run.moves.roles[RUN_STANCE].speeds)
