"""Free run inside the editor, with moves made from the clips that were sent to it."""

from collections.abc import Mapping

from game.editor.drive import play_cues
from game.input.controls import Action, Controls
from game.input.devices import Devices
from game.modes.run.free import FreeRun
from game.modes.venue import Venue
from game.render.parts.characters import recast
from game.render.scene import Character, Scene
from game.sound.speaker import Speaker
from game.storage.settings import Settings
from precompute.io.formats.reading import ReadOptions, split_animation
from precompute.io.gltf.character.avatar_file import load_avatar, skinned_file
from precompute.jumps.clip import Clip
from precompute.jumps.jumps import NoJumpError
from precompute.moves.building import Progress
from precompute.moves.from_clips import library_clips, moves_of_clips

Clips = Mapping[str, Clip]  # by what they show: run, walk, jump or idle


def gaits_instead(error: NoJumpError, options: ReadOptions) -> Clips:
    """The walk or the run of a file that has no jump. Raises the error if it has neither."""
    path, animation = split_animation(error.clip.path)
    gait = error.clip.gait()
    own = {gait.kind: error.clip} if gait and gait.share > 0.4 else {}
    clips = own if animation or options.animation else library_clips(path, options) or own
    if not clips:
        raise error
    return clips


class FreeRunDrive:
    """Make it off the drawing thread, as a `Drive`. avatar: the clips' own skin, if they have one."""

    prompts = (("move", "Run"), (Action.HOP, "Jump"))

    def __init__(self, clips: Clips, settings: Settings, progress: Progress) -> None:
        self.clips = clips
        self.moves, self.notes = moves_of_clips(clips, False, progress)
        skin = skinned_file(clip.path for clip in clips.values())
        self.avatar = load_avatar(skin) if skin else None
        self.venue = Venue(settings, moves=self.moves)
        self._time = 0.0
        self.restart()
        for _ in range(3):
            self._advance(0.1, Controls(move=(0.0, 1.0)))
            recast(self.scene().characters[0], self.avatar)
        self.restart()

    def restart(self) -> None:
        self.mode = FreeRun(self.venue)
        self.mode.move_cameras(0.0, 0.0)
        self.venue.cues.clear()

    def step(self, dt: float, devices: Devices, speaker: Speaker) -> None:
        controls = devices.controls
        self._advance(dt, controls._replace(move=self.mode.shaped(controls.move)).in_world(self.venue.camera))
        play_cues(self.venue, devices, speaker)

    def scene(self) -> Scene:
        scene = Scene(time=self._time, dust=self.venue.dust)
        for figure in self.mode.figures():
            scene.characters.append(Character(figure.body, figure.positions, figure.rotations))
        self.mode.draw(scene)
        return scene

    def _advance(self, dt: float, controls: Controls) -> None:
        if dt > 0:
            self._time += dt
            self.mode.step(dt, {0: controls})
            self.venue.dust.step(dt)
            self.mode.move_cameras(dt, 0.0)
