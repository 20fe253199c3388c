"""The side panel of the third step: driving the controller."""

from collections.abc import Callable

from game.editor.drive import Drive
from game.editor.editor import Editor
from game.editor.ui import icons, theme, widgets
from game.editor.ui.panels.notices import progress
from game.input.devices import Devices


def draw_play_panel(editor: Editor, devices: Devices, export: Callable[[], None]) -> None:
    kinds = {"Hop": "This jump, repeated in any direction", "Free run": "Walk, run and jump over a level"}
    pressed = widgets.choice(list(kinds), int(editor.runs), list(kinds.values()))
    if pressed is not None:
        (editor.play, editor.send_jump)[pressed]()
    if editor.runs:
        _draw_free_run(editor, export)
    else:
        _draw_hop(editor, devices, export)


def _draw_free_run(editor: Editor, export: Callable[[], None]) -> None:
    widgets.heading("Your clips, in free run")
    if "play" in editor.tasks.running:
        widgets.aside("Solving the walk, the run and the jumps at every speed.")
        progress(editor, "play")
    if drive := editor.free_run:
        for sentence in drive.notes:
            widgets.aside(sentence)
        widgets.aside("Open or drop a walk or a run to add it. Free run, above, adds the jump of step 1.")
        if widgets.button("Back to the start", width=-1):
            drive.restart()
        advice = "Then play them with  hangtime play --moves FILE.npz  or load them in your own game."
        _draw_export("Export the moves", advice, export)


def _draw_hop(editor: Editor, devices: Devices, export: Callable[[], None]) -> None:
    widgets.heading("Your clip, as a controller")
    if isinstance(drive := editor.driving, Drive):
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
        advice = "Then play it with  hangtime play --family FILE.npz  or load it in your own game."
        _draw_export("Export the controller", advice, export)
    elif "play" in editor.tasks.running:
        widgets.aside("Solving your jump in every direction, and every pair of jumps in a row.")
        progress(editor, "play")
    elif widgets.button("Build the controller", fill=theme.FORCE, width=-1):
        editor.play()


def _draw_export(label: str, advice: str, export: Callable[[], None]) -> None:
    widgets.heading("Take it with you")
    if widgets.button(f"{icons.EXPORT}  {label}", fill=theme.FORCE, width=-1):
        export()
    widgets.aside(advice)
