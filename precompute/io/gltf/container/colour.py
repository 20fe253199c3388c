"""glTF keeps colour factors and vertex colours linear; ours are sRGB."""

import numpy as np

from solver.body.arrays import Floats


def to_linear(srgb: Floats) -> Floats:
    srgb = np.clip(srgb, 0, 1)
    return np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def to_srgb(linear: Floats) -> Floats:
    linear = np.clip(linear, 0, 1)
    return np.where(linear <= 0.0031308, linear * 12.92, 1.055 * linear ** (1 / 2.4) - 0.055)
