"""The very rows of a spacetime `Problem`, restated in CasADi so that IPOPT can solve them."""

from typing import Any

import casadi as ca
import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.spacetime.clip.prefit import WIDTH
from solver.spacetime.problem import Problem
from solver.spacetime.sqp import FEASIBILITY, OPTIMALITY
from solver.spacetime.terms.force_terms import CONE_TIP
from solver.spacetime.terms.terms import AT_MOST, HARD, SOFT, Term

Symbols = Any


class Ipopt:
    """Exact first and second derivatives, as expanded scalar expressions: CasADi's fastest form."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.x = problem, ca.SX.sym("x", problem.layout.size)
        self.poses = [self._pose(node) for node in range(len(problem.rows.rotations))]
        terms = problem.terms()
        rows = ca.vertcat(
            *map(self._linear, terms.linear),
            *map(self._points, terms.points),
            *map(self._angular, terms.angular),
            *map(self._force, terms.force),
        )
        self.rows = ca.Function("rows", [self.x], [rows])
        soft, at_most, hard = (
            (rows * problem.rows.weights)[np.flatnonzero(problem.rows.kinds == kind).tolist()]
            for kind in (SOFT, AT_MOST, HARD)
        )
        nlp = {"x": self.x, "f": ca.sumsqr(soft) + ca.sumsqr(ca.fmax(at_most, 0)), "g": hard}
        options = {"tol": OPTIMALITY, "constr_viol_tol": FEASIBILITY, "print_level": 0, "sb": "yes"}
        self.solver = ca.nlpsol("ipopt", "ipopt", nlp, {"ipopt": options, "print_time": False})

    def solve(self) -> tuple[float, int]:
        """The objective and the iterations, from the problem's own start."""
        objective = float(self.solver(x0=self.problem.start, lbg=0, ubg=0)["f"])
        stats = self.solver.stats()
        if not stats["success"]:
            raise RuntimeError(f"IPOPT ended with {stats['return_status']}")
        return objective, stats["iter_count"]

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
                for point in (given[:4], given[4:8])
            )
            rows.append(ca.dot(a - b, given[8:11]) - given[11])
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
                rows.append(ca.SX(swept)[c] / given[0] - self._weighted(columns[-WIDTH:], given[1:]))
        return ca.vertcat(*rows)

    def _force(self, term: Term) -> Symbols:
        rows, shared = [], {}
        for node, columns, given in zip(term.nodes, term.columns, term.numbers, strict=True):
            if node not in shared:
                force = ca.vertcat(*(self._weighted(c, given[10:13]) for c in columns[:9].reshape(3, 3)))
                spin = zip(columns[9:].reshape(3, -1), given[13:].reshape(3, -1), strict=True)
                shared[node] = (
                    force + np.array([0, given[9], 0]),
                    ca.vertcat(*(self._weighted(*s) for s in spin)),
                )
            force, torque = shared[node]
            moment = torque + ca.cross(self.x[columns[1:9:3].tolist()] - given[3:6], force)
            shear = ca.sqrt(force[0] ** 2 + force[2] ** 2 + CONE_TIP**2)
            rows.append(ca.dot(moment, given[:3]) + given[6] * force[1] + given[7] * shear - given[8])
        return ca.vertcat(*rows)


def _rodrigues(vector: Symbols) -> Symbols:
    angle, skew = ca.sqrt(ca.sumsqr(vector) + 1e-8), ca.skew(vector)
    return ca.SX.eye(3) + ca.sin(angle) / angle * skew + 2 * (ca.sin(angle / 2) / angle) ** 2 * skew @ skew
