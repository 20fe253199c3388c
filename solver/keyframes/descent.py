"""Limited-memory BFGS from a given preconditioner, which SciPy's version has no way to take."""

from collections import deque
from collections.abc import Callable

import numpy as np

from solver.body.arrays import Floats

Objective = Callable[[Floats], tuple[float, Floats]]
Operator = Callable[[Floats], Floats]
_MEMORY, _STALL = 6, 2e-4


def descend(objective: Objective, precondition: Operator, start: Floats, steps: int) -> Floats:
    """At most `steps` steps downhill. The first takes `precondition` for the inverse Hessian."""
    point, (cost, gradient) = start, objective(start)
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_MEMORY)
    scale, stalls = 1.0, 0
    for _ in range(steps):
        step = -_newton_like(gradient, history, precondition, scale)
        for _ in range(12):
            new_cost, new_gradient = objective(point + step)
            if new_cost <= cost + 1e-4 * np.vdot(gradient, step):
                break
            step = 0.3 * step
        else:
            break
        change = new_gradient - gradient
        if (curvature := float(np.vdot(step, change))) > 1e-12 * cost:
            history.append((step, change, curvature))
            scale = curvature / float(np.vdot(change, precondition(change)))
        stalls = stalls + 1 if cost - new_cost <= _STALL * cost else 0
        point, cost, gradient = point + step, new_cost, new_gradient
        if stalls == 2:
            break
    return point


def _newton_like(
    gradient: Floats, history: deque[tuple[Floats, Floats, float]], precondition: Operator, scale: float
) -> Floats:
    shares = []
    for step, change, curvature in reversed(history):
        shares.append(np.vdot(step, gradient) / curvature)
        gradient = gradient - shares[-1] * change
    direction = scale * precondition(gradient)
    for step, change, curvature in history:
        direction += (shares.pop() - np.vdot(change, direction) / curvature) * step
    return direction
