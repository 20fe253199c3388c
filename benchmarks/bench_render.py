"""The renderer's frame time at 1280×720, by quality level and scene, beside a frame that is only cleared."""

import numpy as np

from benchmarks.measure import best_seconds, print_table
from game.render import palette
from game.render.camera import Camera
from game.render.quality import LEVELS
from game.render.renderer import Renderer
from game.render.scene import Character, Ground, Prop, Scene, Shape
from game.window import open_window
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import angle_values, pose
from solver.body.kinematics import forward_kinematics


def standing(x: float, opacity: float = 1.0) -> Character:
    body = bundled_body()
    root = body.skeleton.offsets[0] + (x, 0, 0)
    return Character(
        body, *forward_kinematics(body.skeleton, root, pose(body, angle_values({}))), opacity=opacity
    )


def scenes() -> dict[str, Scene]:
    stones = [
        Prop(Shape.STONE, (0.4 * (k % 3), -0.4, 1.1 * k), (0.8, 0.8, 0.8), palette.SAND) for k in range(12)
    ]
    return {
        "one player": Scene(characters=[standing(0)]),
        "four players": Scene(characters=[standing(x) for x in np.linspace(-1.5, 1.5, 4)]),
        "16 ghosts": Scene(characters=[standing(0), *(standing(x, 0.2) for x in np.linspace(-1, 1, 16))]),
        "stones": Scene(Ground.WATER, -0.3, characters=[standing(0)], props=stones),
    }


def main() -> None:
    with open_window(headless=True) as window:
        renderer, camera = Renderer(window), Camera()

        def frame(scene: Scene | None) -> None:
            if scene:
                renderer.overlay.panel((24, 24, 320, 96))
                renderer.overlay.text("Score 1200", (44, 44), 44, style="title")
            renderer.draw(scene, camera)
            window.present()

        def timed(scene: Scene | None) -> float:
            return best_seconds(lambda: frame(scene), repeats=3, calls=10)

        cleared, rows = timed(None), []
        for level in LEVELS:
            renderer.set_quality(level)
            for name, scene in scenes().items():
                seconds = timed(scene)
                rows.append(
                    (level, name, f"{1e3 * seconds:.1f}", f"{1 / seconds:.0f}", f"{seconds / cleared:.0f}×")
                )
        print(f"Renderer: {window.ctx.info['GL_RENDERER']}. A cleared frame takes {1e3 * cleared:.2f} ms.\n")
    print_table(("Quality", "Scene", "ms", "Frames a second", "Against a cleared frame"), rows)


if __name__ == "__main__":
    main()
