"""Driving the clip's chain family with a pad or the keyboard, as the game does."""

from dataclasses import replace

from game.editor.document import Work
from game.input.controls import Action, Controls
from game.input.devices import Devices
from game.modes.jumper import Jumper
from game.modes.venue import RumbleCue, SoundCue, Venue, bundled_family
from game.render.scene import Character, Scene
from game.sound.speaker import Speaker
from game.storage.settings import Settings
from precompute.jumps.families import Progress, build_family
from precompute.jumps.recipe import Preset, Recipe
from solver.control.family.family import MotionFamily
from solver.spacetime.edit import Edit


def chain_recipe(recipe: Recipe) -> Recipe:
    """The recipe of the controller: its own chain, or else the usual one."""
    preset = recipe.chain or Preset("chain")
    return replace(recipe, edit=Edit(), preset=preset, axes=())


def build_chain(work: Work, progress: Progress) -> MotionFamily:
    recipe = chain_recipe(work.recipe)
    if recipe == chain_recipe(Recipe()):
        return bundled_family("hop")
    return build_family(recipe, work.source.seed, work.source.fps, progress).family


def play_cues(venue: Venue, devices: Devices, speaker: Speaker) -> None:
    for cue in venue.cues:
        if isinstance(cue, SoundCue):
            speaker.play(cue.name, cue.volume * venue.settings.volume, cue.semitones)
        elif isinstance(cue, RumbleCue):
            devices.latest.rumble(cue.strength * venue.settings.rumble)
    venue.cues.clear()


class Drive:
    """Make it off the drawing thread: it rehearses, so that no kernel is left to compile."""

    prompts = (("move", "Jump"), ("face", "Turn"), (Action.HOP, "Hop"))

    def __init__(self, recipe: Recipe, family: MotionFamily, settings: Settings) -> None:
        self.recipe, self.family = chain_recipe(recipe), family
        self.venue = Venue(settings)
        self.jumper = Jumper(family, self.venue)
        for _ in range(12):
            self.jumper.step(0.15, Controls(move=(0.0, 1.0)))
            self.jumper.draw(Scene())
        self.restart()

    def restart(self) -> None:
        self.jumper.place((0.0, 0.0))
        self.venue.cues.clear()
        self.venue.camera.snap(self.jumper.focus())

    def step(self, dt: float, devices: Devices, speaker: Speaker) -> None:
        venue = self.venue
        for touchdown in self.jumper.step(dt, devices.controls.in_world(venue.camera)):
            self.jumper.land(touchdown)
        venue.dust.step(dt)
        venue.camera.follow(self.jumper.focus(), dt)
        play_cues(venue, devices, speaker)

    def scene(self) -> Scene:
        figure, scene = self.jumper.figure, Scene(time=self.jumper.controller.time, dust=self.venue.dust)
        scene.characters.append(Character(figure.body, figure.positions, figure.rotations))
        self.jumper.draw(scene)
        return scene
