"""Recursive Newton–Euler inverse dynamics on quaternions, so no pose is singular."""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, add, cross, dot, inverse, multiply, put, quat_at, rotate, scale, vec_at
from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import formula, lean_kernel
from solver.body.mass import MassModel
from solver.body.momentum import GRAVITY
from solver.body.skeleton import Skeleton


class JointState(NamedTuple):
    """Each joint's motion relative to its parent.

    rotations: (times, joints, 4).
    velocities, accelerations: (times, joints, 3), angular, in the joint's own frame.
    """

    rotations: Floats
    velocities: Floats
    accelerations: Floats


class Loads(NamedTuple):
    """What each joint's parent exerts on it: (times, joints, 3), world axes, N and N m about the joint.

    The root's row is what the outside world would have to supply, besides gravity.
    """

    forces: Floats
    torques: Floats


class _Links(NamedTuple):
    """One instant, one row per joint, world axes. `pushes` are the joints' accelerations, less the root's."""

    world: Floats
    bones: Floats
    spins: Floats
    spin_rates: Floats
    pushes: Floats


def inverse_dynamics(
    skeleton: Skeleton, mass: MassModel, state: JointState, root_accelerations: Floats
) -> Loads:
    """The loads that produce this motion under gravity. `root_accelerations` are (times, 3), world."""
    loads = Loads(np.zeros(state.velocities.shape), np.zeros(state.velocities.shape))
    felt = root_accelerations + np.array([0.0, GRAVITY, 0.0])
    _run(skeleton, mass, state, felt, loads, False)
    return loads


def free_flight_loads(skeleton: Skeleton, mass: MassModel, state: JointState) -> Loads:
    """The loads when the root moves so that the centre of mass falls freely."""
    loads = Loads(np.zeros(state.velocities.shape), np.zeros(state.velocities.shape))
    _run(skeleton, mass, state, np.zeros((len(state.rotations), 3)), loads, True)
    return loads


def _run(
    skeleton: Skeleton, mass: MassModel, state: JointState, felt: Floats, loads: Loads, free: bool
) -> None:
    links = _Links(np.zeros((len(skeleton), 4)), *np.zeros((4, len(skeleton), 3)))
    tree = dense(skeleton.parents, np.int64), dense(skeleton.offsets), MassModel(*map(dense, mass))
    _sweep(*tree, JointState(*map(dense, state)), dense(felt), free, links, loads)


@formula
def _carried(links: _Links, joint: int, arm: Vec) -> Vec:
    """The acceleration of the point of `joint` that lies `arm` from it."""
    spin = vec_at(links.spins, joint)
    turning = add(cross(vec_at(links.spin_rates, joint), arm), cross(spin, cross(spin, arm)))
    return add(vec_at(links.pushes, joint), turning)


@formula
def _outwards(parents: Ints, offsets: Floats, state: JointState, t: int, links: _Links) -> None:
    rotations, velocities, accelerations = state.rotations[t], state.velocities[t], state.accelerations[t]
    for joint in range(len(parents)):
        parent, world = parents[joint], quat_at(rotations, joint)
        above = above_rate = (0.0, 0.0, 0.0)
        if parent >= 0:
            world = multiply(quat_at(links.world, parent), world)
            above, above_rate = vec_at(links.spins, parent), vec_at(links.spin_rates, parent)
            put(links.bones, joint, rotate(quat_at(links.world, parent), vec_at(offsets, joint)))
            put(links.pushes, joint, _carried(links, parent, vec_at(links.bones, joint)))
        own, own_rate = rotate(world, vec_at(velocities, joint)), rotate(world, vec_at(accelerations, joint))
        put(links.world, joint, world)
        put(links.spins, joint, add(above, own))
        put(links.spin_rates, joint, add(above_rate, add(own_rate, cross(above, own))))


@formula
def _mean_push(mass: MassModel, links: _Links) -> Vec:
    total, kilograms = (0.0, 0.0, 0.0), 0.0
    for joint in range(len(mass.masses)):
        arm = rotate(quat_at(links.world, joint), vec_at(mass.centres, joint))
        total = add(total, scale(_carried(links, joint, arm), mass.masses[joint]))
        kilograms += mass.masses[joint]
    return scale(total, 1.0 / kilograms)


@formula
def _times_inertia(inertia: Floats, world: Floats, vector: Vec) -> Vec:
    own = rotate(inverse(world), vector)
    return rotate(
        world, (dot(vec_at(inertia, 0), own), dot(vec_at(inertia, 1), own), dot(vec_at(inertia, 2), own))
    )


@formula
def _inwards(
    parents: Ints, mass: MassModel, felt: Vec, links: _Links, forces: Floats, torques: Floats
) -> None:
    for joint in range(len(parents) - 1, -1, -1):
        force, torque = vec_at(forces, joint), vec_at(torques, joint)
        if mass.masses[joint] > 0:
            world, spin, inertia = (
                quat_at(links.world, joint),
                vec_at(links.spins, joint),
                mass.inertias[joint],
            )
            arm = rotate(world, vec_at(mass.centres, joint))
            own = scale(add(_carried(links, joint, arm), felt), mass.masses[joint])
            euler = _times_inertia(inertia, world, vec_at(links.spin_rates, joint))
            euler = add(euler, cross(spin, _times_inertia(inertia, world, spin)))
            force, torque = add(force, own), add(torque, add(euler, cross(arm, own)))
            put(forces, joint, force)
            put(torques, joint, torque)
        parent = parents[joint]
        if parent >= 0:
            put(forces, parent, add(vec_at(forces, parent), force))
            put(
                torques,
                parent,
                add(vec_at(torques, parent), add(torque, cross(vec_at(links.bones, joint), force))),
            )


@lean_kernel
def _sweep(
    parents: Ints,
    offsets: Floats,
    mass: MassModel,
    state: JointState,
    felt: Floats,
    free: bool,
    links: _Links,
    loads: Loads,
) -> None:
    for t in range(len(felt)):
        _outwards(parents, offsets, state, t, links)
        root = scale(_mean_push(mass, links), -1.0) if free else vec_at(felt, t)
        _inwards(parents, mass, root, links, loads.forces[t], loads.torques[t])
