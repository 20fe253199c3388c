"""From the `play` command's flags to a finished game and its files."""

import argparse
import tempfile
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from game import loop
from game.app import Game
from game.courses import FIRST_COURSE
from game.display import has_display
from game.input.replay_file import read_replay
from game.modes import MODES
from game.options import Options
from game.own_family import family_from_clip, family_from_file
from game.own_running import check_running_flags, implied_mode, with_level_and_moves
from game.recording.motion import MotionRecorder
from game.recording.outputs import check_outputs, is_video, save_motion
from game.render.renderer import Renderer
from game.storage.store import data_folder
from game.window import open_window
from precompute.commands.character_option import chosen_avatar
from precompute.commands.clip_options import given_clip_flags
from precompute.commands.move_options import given_move_flags, own_skin
from precompute.io.notes import note
from precompute.io.output import check_destinations
from solver.body.errors import InputError

_SIZE, _DEMONSTRATION_SIZE = (1280, 720), (960, 540)
_HEADLESS_SECONDS, _DEMONSTRATION_SECONDS = 10.0, 5.0
_LONGEST_UNSEEN = 1_000_000  # seconds
_AFTER_REPLAY = 2.0  # seconds for the last row to play out


def play(args: argparse.Namespace) -> None:
    _check(args)
    if not args.headless and not has_display():
        args = _without_display(args)
    args.character = args.character or own_skin(args)
    options, avatar = _options(args), chosen_avatar(args)
    fullscreen = args.fullscreen or args.kiosk
    with open_window("Hangtime", args.size or _SIZE, args.headless, fullscreen) as window:
        renderer = Renderer(window)
        renderer.avatar = avatar
        if args.clip:
            options = replace(options, family=family_from_clip(args, window, renderer))
        options = with_level_and_moves(options, args, window, renderer)
        check_outputs(args)  # now that every file which was read is known
        with Game(window, options, renderer, patient=args.headless) as game:
            _run(game, args)


def _check(args: argparse.Namespace) -> None:
    check_outputs(args)
    if not (args.clip or given_move_flags(args)) and (flags := given_clip_flags(args)):
        raise InputError(f"--{flags[0]} describes a clip; name one with --clip or --run.")
    if args.replay and args.autoplay:
        raise InputError("--replay and --autoplay both play the game; choose one.")
    if args.headless and (args.seconds or 0.0) > _LONGEST_UNSEEN:
        raise InputError(
            f"With no window that game would never end; give --seconds up to {_LONGEST_UNSEEN:,}."
        )
    check_running_flags(args)
    if (args.clip or args.family) and args.mode not in (None, "hop", "stones"):
        raise InputError(f"{args.mode} has its own motions; play your jump with --mode hop or stones.")


def _without_display(args: argparse.Namespace) -> argparse.Namespace:
    changes: dict[str, object] = {"headless": True}
    if args.record or args.screenshot:
        note("There is no display, so the game runs off screen.")
    else:
        note("There is no display, so here is a short demonstration, rendered off screen.")
        video = _demonstration_path()
        changes |= {"record": video, "screenshot": video.with_suffix(".png")}
        if not (args.mode or args.replay or args.kiosk or args.clip or args.family or implied_mode(args)):
            changes["mode"] = next(iter(MODES))
        changes |= {
            "size": args.size or _DEMONSTRATION_SIZE,
            "seconds": args.seconds or _DEMONSTRATION_SECONDS,
        }
    return argparse.Namespace(**vars(args) | changes)


def _demonstration_path() -> Path:
    video = data_folder() / "demonstration.mp4"
    try:
        check_destinations([video])
    except InputError:  # an account with no home
        return Path(tempfile.mkdtemp(prefix="hangtime-")) / video.name
    return video


def _options(args: argparse.Namespace) -> Options:
    autoplay = args.autoplay or (args.headless and not args.replay)
    skip_menu = args.replay or (not args.kiosk and (autoplay or args.clip or args.family or args.record))
    repeatable = args.headless or args.replay
    return Options(
        mode=args.mode or implied_mode(args) or ("hop" if skip_menu else None),
        course=args.course or FIRST_COURSE,
        family=family_from_file(args.family) if args.family else None,
        replay=read_replay(args.replay) if args.replay else None,
        autoplay=autoplay,
        kiosk=args.kiosk,
        foresight=args.foresight,
        explain=args.explain,
        warp=args.warp,
        quality=args.quality,
        seed=0 if args.seed is None and repeatable else args.seed,
    )


def _run(game: Game, args: argparse.Namespace) -> None:
    replay = game.options.replay
    seconds = args.seconds or (replay.duration + _AFTER_REPLAY if replay else None)
    seconds = seconds or (_HEADLESS_SECONDS if args.headless else None)
    with ExitStack() as stack:
        video = None
        if args.record and is_video(args.record):
            from game.recording.video import recording_video

            video = stack.enter_context(recording_video(args.record, game.window.size))
            game.listeners.append(video.play)
        elif args.record:
            game.recorder = MotionRecorder()
        loop.run(game, seconds, video)
    if game.recorder:
        save_motion(args, game.recorder, game.renderer.avatar)
    if args.screenshot:
        game.draw()
        game.window.save_screenshot(args.screenshot)
    for path in filter(None, (args.record, args.screenshot)):
        print(f"Saved {path}")
