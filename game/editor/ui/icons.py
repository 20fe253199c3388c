"""Letters of Font Awesome Free (SIL Open Font License), which ships with imgui-bundle."""

OPEN, SAVE, EXPORT, UNDO, REDO = "\uf07c", "\uf0c7", "\uf56e", "\uf2ea", "\uf2f9"
PLAY, PAUSE, LOOP, GAMEPAD = "\uf04b", "\uf04c", "\uf363", "\uf11b"
MOVE, LIFT, TURN, CLEAR = "\uf047", "\uf338", "\uf2f1", "\uf00d"
FOLDER, FILE, UP, HOME = "\uf07b", "\uf15b", "\uf062", "\uf015"
WARNING, DONE, FIT = "\uf071", "\uf00c", "\uf065"
