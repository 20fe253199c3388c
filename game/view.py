"""Putting one frame together."""

import math

import pygame

from game.director import Director
from game.dynamometer import Readings
from game.input.controls import Action
from game.input.devices import Devices
from game.kiosk import Kiosk
from game.render import palette
from game.render.renderer import Renderer
from game.render.scene import Scene
from game.round import Round
from game.ui import how_it_works, hud, physics_marks
from game.ui.callouts import Callouts
from game.ui.hints import draw_hint
from game.ui.loading_screen import draw_loading
from game.ui.prompts import Prompter


class View:
    def __init__(self, renderer: Renderer, director: Director, devices: Devices, kiosk: Kiosk | None) -> None:
        self._renderer, self._director, self._devices, self._kiosk = renderer, director, devices, kiosk
        self._quality = ""
        self.callouts = Callouts()

    def draw(self) -> None:
        director, overlay, played = self._director, self._renderer.overlay, self._director.round
        self._follow_quality_setting()
        if played is None:
            waited = director.job.age if director.job else 0.0
            draw_loading(overlay, "Warming up. Only the first start is slow." if waited > 2 else "", waited)
            self._renderer.draw(None)
            return
        scene, prompter = played.scene(), Prompter(overlay, self._devices.latest, director.settings)
        readings = played.dynamometer.readings() if director.switches.explain else None
        if readings:
            self._mark_physics(scene, played, readings)
        if director.screen:
            director.screen.draw(overlay, prompter)
        else:
            self._draw_hud(played, prompter)
        if director.switches.explain:
            lesson = played.mode.comparison_lesson if played.venue.warp else played.mode.lesson
            how_it_works.draw_panel(overlay, lesson, readings)
        hud.draw_notices(
            overlay, director.switches, played, director.settings.slow_motion, not director.screen
        )
        if self._kiosk:
            self._draw_kiosk(self._kiosk)
        self._renderer.draw_panes(scene, list(played.mode.panes().values()))

    def _follow_quality_setting(self) -> None:
        wanted = self._director.options.quality or self._director.settings.quality
        if wanted != self._quality:
            self._quality = wanted
            self._renderer.set_quality(None if wanted == "auto" else wanted)

    def _mark_physics(self, scene: Scene, played: Round, readings: Readings) -> None:
        overlay, camera = self._renderer.overlay, played.venue.camera
        if not played.venue.warp:
            how_it_works.draw_shares(overlay, camera, physics_marks.add_ghosts(scene, played.mode))
        labels = physics_marks.add_measurements(scene, played.mode.figures()[0], readings)
        labels += played.mode.draw_plan(scene)
        if len(played.mode.panes()) == 1:
            how_it_works.draw_labels(overlay, camera, labels)

    def _draw_hud(self, played: Round, prompter: Prompter) -> None:
        overlay = self._renderer.overlay
        hud.draw_prompts(overlay, prompter, played)
        if pad := played.seats.could_join(self._devices.pads.values()):
            invitation = [(Action.HOP, "on another pad joins in")]
            Prompter(overlay, pad, self._director.settings).draw(invitation, (28, overlay.height - 76), 17)
        if played.mode.has_score:
            hud.draw_score(overlay, played, self._director.scores.best(played.name))
        played.mode.draw_hud(overlay)
        panes = played.mode.panes()
        for hint in () if played.autoplay or self._director.options.replay else played.mode.hints():
            seat = played.seats.taken.get(hint.player)
            device = (seat and seat.device) or self._devices.latest
            draw_hint(overlay, hint, panes[hint.player], device, self._director.settings, played.time)
        self.callouts.draw(overlay, panes)

    def _draw_kiosk(self, kiosk: Kiosk) -> None:
        overlay = self._renderer.overlay
        pygame.mouse.set_visible(kiosk.shows_pointer)
        if kiosk.countdown is not None:
            text = f"Still there? Starting over in {math.ceil(kiosk.countdown)}"
            hud.draw_badge(overlay, text, 0.3 * overlay.height, palette.PANEL, 34)
