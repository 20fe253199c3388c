"""Pictures and videos of the 3D view."""

from collections.abc import Generator
from pathlib import Path

from game.editor.editor import Editor, Message
from game.editor.ui.viewport.view import View
from game.recording import FPS

_DRIVE_SECONDS = 10.0


def shoot(editor: Editor, view: View, path: Path) -> Generator[None, None, None]:
    """Takes a step after each frame is drawn; those frames must be 1/`FPS` apart.

    A video runs once through the motion, or for a while of driving.
    """
    if path.suffix.lower() == ".mp4":
        from game.recording.video import recording_video

        playhead = editor.playhead
        playhead.node, playhead.playing = 0.0, True
        frames = round(
            FPS * (_DRIVE_SECONDS if editor.driving else editor.performance.duration / playhead.speed)
        )
        with recording_video(path, view.pane.size) as video:
            for frame in range(frames):
                editor.message = Message(f"Filming {path.name}: {frame / frames:.0%}. Esc cancels.")
                yield
                video.add(view.pane.screenshot(), 1 / FPS)
    else:
        view.pane.save_screenshot(path)
    editor.message = Message(f"Exported {path}")
