"""The side panel of the third step: driving the controller."""

from collections.abc import Callable

from game.editor.editor import Editor
from game.editor.ui import icons, theme, widgets
from game.editor.ui.notices import progress
from game.input.devices import Devices


def draw_play_panel(editor: Editor, devices: Devices, export: Callable[[], None]) -> None:
    widgets.heading("Your clip, as a controller")
    if drive := editor.driving:
        longest = drive.jumper.controller.longest_jump
        widgets.aside(
            "The left stick aims each jump and the right stick turns. W, A, S and D or the arrows do "
            "as well, and Space hops on the spot."
        )
        if devices.pads:
            widgets.aside(f"{icons.GAMEPAD}  A gamepad is plugged in.", theme.FORCE)
        else:
            widgets.aside(f"{icons.GAMEPAD}  No gamepad yet; plug one in at any time.")
        widgets.aside(f"Longest jump: {longest:.2f} m. To change it, build a Chain in step 2.")
        if widgets.button("Back to the middle", width=-1):
            drive.restart()
        widgets.heading("Take it with you")
        if widgets.button(f"{icons.EXPORT}  Export the controller", fill=theme.FORCE, width=-1):
            export()
        widgets.aside("Then play it with  hangtime play --family FILE.npz  or load it in your own game.")
    elif "play" in editor.tasks.running:
        widgets.aside("Solving your jump in every direction, and every pair of jumps in a row.")
        progress(editor, "play")
    elif widgets.button("Build the controller", fill=theme.FORCE, width=-1):
        editor.play()
