"""The very rows of a spacetime `Problem`, restated in CasADi so that IPOPT can solve them."""

from typing import Any

import casadi as ca
import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.spacetime.clip.prefit import WIDTH
from solver.spacetime.problem import Problem
from solver.spacetime.sqp import FEASIBILITY, OPTIMALITY
from solver.spacetime.terms.foot_terms import DIRECTION, POINT_A, POINT_B, TARGET
from solver.spacetime.terms.force_terms import (
    AXIS,
    COM_COLUMNS,
    CONE,
    CONE_TIP,
    FORCE_SLOPES,
    LIMIT,
    POINT,
    PUSH,
    TORQUE_SLOPES,
    WEIGHT,
)
from solver.spacetime.terms.momentum_terms import CURVE_WEIGHTS, DURATION
from solver.spacetime.terms.terms import AT_MOST, HARD, SOFT, Term

Symbols = Any


# The quickest settings found by trying IPOPT's and MUMPS's options in turn on the reference edit.
TUNING = {
    "line_search_method": "penalty",
    "fast_step_computation": "yes",
    "constr_mult_init_max": 0,
    "mumps_pivot_order": 2,
    "mumps_permuting_scaling": 0,
    "mumps_scaling": 0,
    "mumps_pivtol": 0,
    "mumps_mem_percent": 20,
}


class Ipopt:
    """`derivatives` replace CasADi's own. `keep` holds Python callbacks, which CasADi does not keep alive."""

    def __init__(
        self, nlp: dict[str, Symbols], derivatives: dict[str, Any], start: Floats, keep: object = ()
    ) -> None:
        self._start = start
        self._alive = keep, derivatives
        stopping = {"tol": OPTIMALITY, "constr_viol_tol": FEASIBILITY}
        options = {"ipopt": {**stopping, **TUNING, "print_level": 0, "sb": "yes"}, "print_time": False}
        no_sensitivities = {"no_nlp_grad": True, "calc_lam_p": False}
        self._solver = ca.nlpsol("ipopt", "ipopt", nlp, options | no_sensitivities | derivatives)

    def solve(self) -> tuple[float, int]:
        """The objective and the iterations, from the problem's own start."""
        objective = float(self._solver(x0=self._start, lbg=0, ubg=0)["f"])
        stats = self._solver.stats()
        if not stats["success"]:
            raise RuntimeError(f"IPOPT ended with {stats['return_status']}")
        return objective, stats["iter_count"]


class Restated:
    """As expanded scalar expressions: CasADi's fastest form."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.x = ca.SX.sym("x", problem.layout.size)
        self.poses = [self._pose(node) for node in range(len(problem.rows.rotations))]
        terms = problem.terms()
        self._rows = ca.vertcat(
            *map(self._linear, terms.linear),
            *map(self._points, terms.points),
            *map(self._angular, terms.angular),
            *map(self._force, terms.force),
        )

    def values(self, x: Floats) -> Floats:
        return np.asarray(ca.Function("rows", [self.x], [self._rows])(x).full().ravel())

    def ipopt(self) -> Ipopt:
        """With the Gauss-Newton Hessian, which takes fewer and far cheaper iterations than the exact one."""
        weighted = self._rows * self.problem.rows.weights
        soft, at_most, hard = (
            weighted[np.flatnonzero(self.problem.rows.kinds == kind).tolist()]
            for kind in (SOFT, AT_MOST, HARD)
        )
        residuals = ca.vertcat(soft, ca.fmax(at_most, 0))
        slopes = ca.jacobian(residuals, self.x)
        scale = ca.SX.sym("scale")
        inputs = [self.x, ca.SX.sym("parameters", 0), scale, ca.SX.sym("multipliers", hard.numel())]
        hessian = ca.Function("hessian", inputs, [2 * scale * ca.triu(slopes.T @ slopes)])
        nlp = {"x": self.x, "f": ca.sumsqr(residuals), "g": hard}
        return Ipopt(nlp, {"hess_lag": hessian}, self.problem.start)

    def _pose(self, node: int) -> tuple[list[Symbols], list[Symbols], list[Symbols]]:
        """Each joint's position, rotation matrix and centre; positions are from the centre of mass."""
        problem, body = self.problem, self.problem.freedoms
        angles = self.x[problem.layout.angles[node].tolist()]
        at: list[Symbols] = []
        world: list[Symbols] = []
        for joint, parent in enumerate(body.parents):
            above = (
                world[parent] if joint else ca.SX(rot.to_matrix(rot.yaw(problem.seed.nodes.heading[node])))
            )
            at.append(at[parent] + above @ body.offsets[joint] if joint else ca.SX.zeros(3))
            local = ca.SX(rot.to_matrix(problem.rows.rotations[node, joint]))
            if own := np.flatnonzero(body.joints == joint).tolist():
                local = _rodrigues(ca.DM(body.axes[own].T) @ angles[own]) @ local
            world.append(above @ local)
        centres = [p + r @ centre for p, r, centre in zip(at, world, body.centres, strict=True)]
        com = ca.horzcat(*centres) @ body.shares
        return [p - com for p in at], world, [centre - com for centre in centres]

    def _weighted(self, columns: Any, slopes: Floats) -> Symbols:
        return ca.dot(self.x[columns.tolist()], slopes)

    def _linear(self, term: Term) -> Symbols:
        columns = term.columns.T.tolist()
        return sum(self.x[c] * term.numbers[:, k] for k, c in enumerate(columns)) + term.numbers[:, -1]

    def _points(self, term: Term) -> Symbols:
        rows = []
        for node, given in zip(term.nodes, term.numbers, strict=True):
            at, world, _ = self.poses[node]
            a, b = (
                at[int(point[0])] + world[int(point[0])] @ point[1:]
                if point[0] >= 0
                else -self.x[self.problem.layout.com[node].tolist()]
                for point in (given[POINT_A:POINT_B], given[POINT_B:DIRECTION])
            )
            rows.append(ca.dot(a - b, given[DIRECTION:TARGET]) - given[TARGET])
        return ca.vertcat(*rows)

    def _angular(self, term: Term) -> Symbols:
        body, rows = self.problem.freedoms, []
        for step in range(len(self.poses) - 1):
            (_, now, centres), (_, then, later), swept = self.poses[step], self.poses[step + 1], 0
            for j in np.flatnonzero(body.shares):
                swept += body.shares[j] * ca.cross(centres[j], later[j])
                swept += sum(ca.cross(now[j] @ spoke, then[j] @ spoke) for spoke in body.spokes[j])
            for c in range(3):
                columns, given = term.columns[3 * step + c], term.numbers[3 * step + c]
                rows.append(
                    ca.SX(swept)[c] / given[DURATION]
                    - self._weighted(columns[-WIDTH:], given[CURVE_WEIGHTS:])
                )
        return ca.vertcat(*rows)

    def _force(self, term: Term) -> Symbols:
        rows, shared = [], {}
        for node, columns, given in zip(term.nodes, term.columns, term.numbers, strict=True):
            if node not in shared:
                force = ca.vertcat(
                    *(
                        self._weighted(c, given[FORCE_SLOPES:TORQUE_SLOPES])
                        for c in columns[:COM_COLUMNS].reshape(3, 3)
                    )
                )
                spin = zip(
                    columns[COM_COLUMNS:].reshape(3, -1), given[TORQUE_SLOPES:].reshape(3, -1), strict=True
                )
                shared[node] = (
                    force + np.array([0, given[WEIGHT], 0]),
                    ca.vertcat(*(self._weighted(*s) for s in spin)),
                )
            force, torque = shared[node]
            moment = torque + ca.cross(self.x[columns[1:COM_COLUMNS:3].tolist()] - given[POINT:PUSH], force)
            shear = ca.sqrt(force[0] ** 2 + force[2] ** 2 + CONE_TIP**2)
            rows.append(
                ca.dot(moment, given[AXIS:POINT])
                + given[PUSH] * force[1]
                + given[CONE] * shear
                - given[LIMIT]
            )
        return ca.vertcat(*rows)


def _rodrigues(vector: Symbols) -> Symbols:
    angle, skew = ca.sqrt(ca.sumsqr(vector) + 1e-8), ca.skew(vector)
    return ca.SX.eye(3) + ca.sin(angle) / angle * skew + 2 * (ca.sin(angle / 2) / angle) ** 2 * skew @ skew
