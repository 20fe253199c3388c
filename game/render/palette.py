"""The game's colours: a blue court under an evening sky. All are sRGB, 0 to 1, with optional alpha."""

Colour = tuple[float, ...]


def _from_hex(code: int) -> Colour:
    return tuple(channel / 255 for channel in code.to_bytes(3))


def faded(colour: Colour, opacity: float) -> Colour:
    return (*colour[:3], opacity)


def rgba(colour: Colour) -> Colour:
    return colour if len(colour) == 4 else (*colour, 1.0)


WHITE = _from_hex(0xFFFFFF)
CREAM = _from_hex(0xFFF6E6)
MIST = _from_hex(0xB9C6E0)
INK = _from_hex(0x141B3A)
CORAL = _from_hex(0xFF5C38)
GOLD = _from_hex(0xFFC93C)
MINT = _from_hex(0x3DE0A8)
SKY = _from_hex(0x5CC8FF)
VIOLET = _from_hex(0xB583FF)
PINK = _from_hex(0xFF6FAE)
RED = _from_hex(0xF5384E)
SAND = _from_hex(0xE6CDA8)

PANEL = faded(INK, 0.84)
PLAYERS = (CORAL, GOLD, MINT, VIOLET)
