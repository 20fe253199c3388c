"""The game: one frame's input, simulation and drawing, the same with a window or without."""

from collections.abc import Callable, Mapping
from typing import Self

import pygame

from game.director import Director
from game.input.controls import CENTRED, Action, Controls
from game.input.devices import Devices
from game.input.navigation import Navigator, arrows
from game.kiosk import Kiosk
from game.modes.venue import Callout, RumbleCue, SoundCue
from game.options import Options
from game.recording.motion import MotionRecorder
from game.render.renderer import Renderer
from game.round import Round
from game.sound.speaker import Speaker
from game.ui.menus import PauseMenu
from game.view import View
from game.window import Window


class Game:
    """time: real seconds of play, which a replay follows. listeners: each hears every sound.

    A `patient` game waits for a mode to load; otherwise it shows the loading screen meanwhile.
    """

    def __init__(
        self, window: Window, options: Options, renderer: Renderer | None = None, patient: bool = True
    ) -> None:
        self.window, self.options, self.renderer = window, options, renderer or Renderer(window)
        self.director = Director(options, patient)
        self.devices, self.speaker = Devices(self.director.settings), Speaker(enabled=not window.headless)
        self.kiosk = Kiosk(self.director) if options.kiosk else None
        self.view = View(self.renderer, self.director, self.devices, self.kiosk)
        self.listeners: list[Callable[[str, float, int], None]] = [self.speaker.play]
        self.recorder: MotionRecorder | None = None
        self.time = 0.0
        self._navigator = Navigator()
        self._menu_buttons: frozenset[Action] = frozenset()
        self.director.update()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.director.end_round()
        self.speaker.close()
        self.devices.close()

    @property
    def round(self) -> Round:
        assert self.director.round, "still loading"
        return self.director.round

    def update(self, dt: float) -> None:
        """Read the devices, then let `dt` real seconds pass."""
        director, replay = self.director, self.options.replay
        events = pygame.event.get()
        for event in events:
            self._handle(event)
        self.devices.poll(events)
        if self.kiosk:
            self.kiosk.update(dt, self.devices)
        if director.round:  # the loading screen hides the menus
            self._run_menus(dt)
        director.update()
        if played := director.round:
            played.recorder = None if played.autoplay and director.screens else self.recorder
            if replay:
                for length, controls in replay.pieces(self.time, dt):
                    self._use_switches(controls.pressed)
                    self._advance(played, length, {0: controls})
            else:
                self._advance(played, dt, self._controls(played, dt))
            self.time += dt

    def draw(self) -> None:
        self.view.draw()

    def _handle(self, event: pygame.Event) -> None:
        if event.type in (pygame.QUIT, pygame.WINDOWCLOSE) and not self.kiosk:
            self.director.quit()
        elif event.type == pygame.KEYDOWN:
            held = getattr(event, "mod", 0)
            if event.key == pygame.K_q and held & pygame.KMOD_CTRL and held & pygame.KMOD_SHIFT:
                self.director.quit()
            elif event.key == pygame.K_F11 and not self.kiosk:
                self.window.set_fullscreen(not self.window.fullscreen)

    def _run_menus(self, dt: float) -> None:
        screen, controls = self.director.screen, self.devices.controls
        pointer = self.renderer.overlay.from_window(self.devices.mouse.position)
        gesture = self._navigator.read(self.devices, pointer, dt, sticks=not (screen and screen.live))
        if not (screen and screen.takes_every_button):
            self._use_switches(controls.pressed)
        if screen and screen is self.director.screen and (sound := screen.handle(gesture, dt)):
            self._sound(SoundCue(sound, 0.6, 0))
        # A button that chose something in a menu means nothing to the mode until it is let go.
        self._menu_buttons = controls.held if screen else self._menu_buttons & controls.held

    def _use_switches(self, pressed: frozenset[Action]) -> None:
        director, switches = self.director, self.director.switches
        switches.explain ^= Action.EXPLAIN in pressed
        switches.warp ^= Action.COMPARE in pressed
        switches.slow ^= Action.SLOW in pressed
        if Action.PAUSE in pressed and director.round:
            if isinstance(director.screen, PauseMenu):
                director.close_screen()
            elif not director.screen:
                director.open(PauseMenu(director, director.round.name))

    def _controls(self, played: Round, dt: float) -> dict[int, Controls]:
        """By player, in world axes."""
        if played.autoplay:
            return {0: played.mode.autopilot()}
        if screen := self.director.screen:
            move = self.devices.controls.move if screen.live and not any(arrows(self.devices)) else CENTRED
            seated = {**dict.fromkeys(played.seats.taken, Controls()), 0: Controls(move)}
        else:
            seated = played.seats.update(self.devices, dt)
        faces, used = self.director.settings.right_stick == "facing", self._menu_buttons
        return {
            player: Controls(
                played.mode.shaped(move), face if faces else CENTRED, held - used, pressed - used
            ).in_world(played.camera_of(player))
            for player, (move, face, held, pressed) in seated.items()
        }

    def _advance(self, played: Round, dt: float, controls: Mapping[int, Controls]) -> None:
        director, screen = self.director, self.director.screen
        speed = director.settings.slow_motion if director.switches.slow else 1.0
        paused = any(layer.pauses for layer in director.screens) and not (screen and screen.live)
        played.venue.warp = director.switches.warp and played.mode.can_warp
        played.venue.explain = director.switches.explain
        played.step(0.0 if paused else speed * dt, controls)
        orbiting = controls[0] if self.options.replay else self.devices.controls
        played.beside_menu = screen is not None and not director.switches.explain
        played.move_camera(dt, orbiting, self.devices, use_mouse=not (screen and screen.live))
        self.view.callouts.step(dt)
        self._deliver_cues(played)

    def _deliver_cues(self, played: Round) -> None:
        behind_menu = played.autoplay and bool(self.director.screens)
        for cue in played.venue.cues:
            match cue:
                case SoundCue():
                    self._sound(cue._replace(volume=0.35 * cue.volume) if behind_menu else cue)
                case Callout() if not behind_menu:
                    self.view.callouts.add(cue)
                case RumbleCue(player, strength) if not played.autoplay and player in played.seats.taken:
                    if device := played.seats.taken[player].device:
                        device.rumble(strength * self.director.settings.rumble)
        played.venue.cues.clear()

    def _sound(self, cue: SoundCue) -> None:
        for listener in self.listeners:
            listener(cue.name, cue.volume * self.director.settings.volume, cue.semitones)
