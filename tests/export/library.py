"""The C library through ctypes, with each function's types read from the exported header."""

import ctypes
import re

import numpy as np

from precompute.export.targets import native_target

_NUMBERS = {"double": ctypes.c_double, "size_t": ctypes.c_size_t, "void": None}
OK, BAD_ARGUMENT, NO_MEMORY, WRONG_DATA, OTHER_VERSION, DAMAGED_DATA, BAD_LEVEL, NO_FLOOR, NO_ROOM = range(9)
READING = np.dtype(
    [(name, "f8", 3) for name in ("position", "centre_of_mass", "velocity", "ground_force")]
    + [("heading", "f8"), ("grounded", "i4"), ("jumping", "i4")]
)


def without_comments(source):
    return re.sub(r"/\*.*?\*/|//[^\n]*", "", source, flags=re.S)


def functions_in(header):
    """(result, name, parameters)."""
    found = re.findall(r"^HANGTIME_API ([^(;]*?) ?(hangtime_\w+)\(([^)]*)\);", without_comments(header), re.M)
    return [(result, name, " ".join(parameters.split()).split(", ")) for result, name, parameters in found]


def _ctype(declared):
    return (
        ctypes.c_void_p
        if re.search(r"[*\[]", declared)
        else _NUMBERS.get(declared.split()[0], ctypes.c_int32)
    )


class Library:
    """`library.step(...)` calls `hangtime_step`. Arrays are passed by address."""

    def __init__(self, folder):
        self.folder = folder
        self.dll = ctypes.CDLL(str(folder / native_target().files[0]))
        self.functions = functions_in((folder / "hangtime.h").read_text())
        for result, name, parameters in self.functions:
            getattr(self.dll, name).restype = _ctype(result)
            getattr(self.dll, name).argtypes = [_ctype(parameter) for parameter in parameters]
        self.moves = self.made("moves_load", *sized((folder / "moves.bin").read_bytes()))
        self.level = self.made("level_load", *sized((folder / "level.bin").read_bytes()))
        self.joints = self.joint_count(self.moves)

    def __getattr__(self, name):
        function = getattr(self.dll, f"hangtime_{name}")
        return lambda *given: function(
            *(one.ctypes.data if isinstance(one, np.ndarray) else one for one in given)
        )

    def attempt(self, name, *given):
        made = ctypes.c_void_p(1)
        return getattr(self, name)(*given, ctypes.byref(made)), made.value

    def made(self, name, *given):
        status, made = self.attempt(name, *given)
        assert status == OK
        return made

    def character(self, level=None):
        return self.made("character_create", self.moves, level, None, 0.0)

    def pose(self, character):
        parts = ((self.positions, 3), (self.rotations, 4), (self.local_rotations, 4))
        return [
            np.frombuffer(ctypes.string_at(part(character), 8 * width * self.joints)).reshape(-1, width)
            for part, width in parts
        ]

    def saved(self, character):
        room = np.zeros(self.saved_size(character), np.uint8)
        assert self.save(character, room, len(room)) == OK
        return room.tobytes()


def sized(data):
    return data, len(data)
