"""Time steps of a cube that hangs by a corner from a spring, in the projective algebra.

The state is a motor and a bivector of velocity in the body's frame. The cube's inertia is the
same about all axes, so its momentum is the dual of its velocity. Each function prepares a `Rival`,
whose answer is the last motor.
"""

import math

from benchmarks.elements import (
    from_clifford,
    from_kingdon,
    in_cayleyviz,
    in_clifford,
    in_kingdon,
    numeric_units,
)

SIGNATURE = [0, 1, 1, 1]
STEP = 0.002
STIFFNESS = 12.0
DAMPING = 0.25

START = {(): 1.0}
SPIN = {(0, 1): 0.1, (0, 2): 0.2, (0, 3): -0.1, (1, 2): 1.3, (1, 3): -0.4, (2, 3): 0.5}
GRAVITY = {(0, 2): -9.81}
HOOK = {(0, 1, 3): 1.0, (1, 2, 3): 1.0}
CORNER = {(0, 1, 2): -0.5, (0, 1, 3): 0.5, (0, 2, 3): -0.5, (1, 2, 3): 1.0}
INPUTS = [START, SPIN, GRAVITY, HOOK, CORNER]


def with_cayleyviz(steps):
    units = numeric_units(SIGNATURE)
    start, spin, gravity, hook, corner = (in_cayleyviz(units, x) for x in INPUTS)

    def program():
        motor, velocity = start, spin
        for _ in range(steps):
            momentum = velocity.dual()
            weight = (~motor * gravity * motor).grade(2).dual()
            spring = STIFFNESS * ((~motor * hook * motor).grade(3) & corner)
            gyration = (momentum * velocity - velocity * momentum).grade(2) / 2
            force = weight + spring - DAMPING * momentum - gyration
            velocity = velocity + STEP * force.dual()
            motor = (motor - STEP / 2 * motor * velocity).normalized()
        return motor

    return program, lambda motor: motor.coefficients()


def with_clifford(steps):
    import clifford

    layout = clifford.Layout(SIGNATURE)
    start, spin, gravity, hook, corner = (in_clifford(layout, x) for x in INPUTS)

    def program():
        motor, velocity = start, spin
        for _ in range(steps):
            momentum = velocity.dual()
            weight = (~motor * gravity * motor)(2).dual()
            spring = STIFFNESS * ((~motor * hook * motor)(3) & corner)
            force = weight + spring - DAMPING * momentum - momentum.commutator(velocity)
            velocity = velocity + STEP * force.dual()
            motor = (motor - STEP / 2 * motor * velocity).normal()
        return motor

    return program, from_clifford


def with_kingdon(steps, form):
    algebra = form.algebra(SIGNATURE)
    start, spin, gravity, hook, corner = (in_kingdon(algebra, x) for x in INPUTS)
    # Its optimiser fails on fractions in a formula, so those are arguments too.
    step, half_step, damping = (in_kingdon(algebra, {(): x}) for x in (STEP, STEP / 2, DAMPING))

    def accelerated(motor, velocity, gravity, hook, corner, damping, step):
        momentum = velocity.dual()
        weight = (~motor >> gravity).dual()
        spring = STIFFNESS * ((~motor >> hook) & corner)
        force = weight + spring - damping * momentum - momentum.cp(velocity)
        return velocity + step * force.dual()

    def moved(motor, velocity, half_step):
        return motor - half_step * motor * velocity

    accelerated = form.optimised(algebra, accelerated)
    moved = form.optimised(algebra, moved)

    def program():
        motor, velocity = start, spin
        for _ in range(steps):
            velocity = accelerated(motor, velocity, gravity, hook, corner, damping, step)
            motor = moved(motor, velocity, half_step)
            # Its `normalized` does more than the others': it also corrects the pseudoscalar part.
            motor = motor * (1 / math.sqrt(motor.normsq().e))
        return motor

    return program, from_kingdon
