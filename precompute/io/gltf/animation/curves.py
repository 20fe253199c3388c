"""An animation's curves and its frame rate."""

from collections.abc import Iterable

import numpy as np

from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.schema import Animation, Sampler
from precompute.io.gltf.container.tree import Curves
from solver.body.arrays import Floats

_TYPES = {"translation": "VEC3", "rotation": "VEC4", "scale": "VEC3"}
_USUAL_RATES = (30, 24, 25, 30000 / 1001, 24000 / 1001, 50, 60, 60000 / 1001, 48, 90, 100, 120, 200, 240)
_SLOWEST, _FASTEST, _FALLBACK = 20, 2000, 60.0  # frames a second


def curves_of(document: Document, accessors: Accessors, animation: Animation) -> Curves:
    samplers = {}
    for channel in animation.channels:
        node, path = channel.target.node, channel.target.path
        if node is not None and path in _TYPES:
            document.pick(document.gltf.nodes, node, "node")
            samplers[node, path] = document.pick(animation.samplers, channel.sampler, "sampler")
    decoded = {
        (sampler, kind): _curve(document, accessors, sampler, kind)
        for sampler, kind in dict.fromkeys((sampler, _TYPES[path]) for (_, path), sampler in samplers.items())
    }
    return {(node, path): decoded[sampler, _TYPES[path]] for (node, path), sampler in samplers.items()}


def frame_rate(key_times: Iterable[Floats]) -> float:
    """The rate that the keys were baked at, or else a usual rate whose frames they all lie on."""
    times = np.unique(np.concatenate(list({id(times): times for times in key_times}.values())))
    slack = 1e-5 + 3e-7 * np.abs(times).max()
    times = times - times[0]
    times = times[np.diff(times, prepend=-np.inf) > 0.5 / _FASTEST]
    rates = list(_USUAL_RATES)
    if len(times) > 2 and np.diff(times).min() < 1 / _SLOWEST:
        baked = np.round(np.diff(times) / np.diff(times).min()).sum() / times[-1]
        rates = [*sorted([*rates, round(baked)], key=lambda rate: abs(rate - baked))[:1], baked, *rates]
    # Some exporters round their times to the millisecond.
    for tolerance, choices in ((slack, rates), (slack + 1e-3, _USUAL_RATES)):
        for rate in choices:
            if (
                _SLOWEST <= rate <= _FASTEST
                and np.abs(times - np.round(times * rate) / rate).max() <= tolerance
            ):
                return float(rate)
    return _FALLBACK


def _curve(document: Document, accessors: Accessors, sampler: Sampler, kind: str) -> Curve:
    times, values = accessors.floats(sampler.input, "SCALAR")[:, 0], accessors.floats(sampler.output, kind)
    cubic = sampler.interpolation == "CUBICSPLINE"
    if len(values) != len(times) * (3 if cubic else 1):
        raise document.error(
            f"a {sampler.interpolation} curve has {len(times)} times but {len(values)} values"
        )
    if (np.diff(times) < 0).any():
        raise document.error(f"the key times in accessor {sampler.input} run backwards")
    if cubic:
        triples = values.reshape(len(times), 3, -1)
        return Curve(times, triples[:, 1], triples[:, ::2])
    return Curve(times, values, stepped=sampler.interpolation == "STEP")
