"""The spectrum of curvature perturbations, for an inflaton whose potential has a small step.

SciPy integrates the background in the number of e-folds N. Each mode obeys R'' + (3 − ε₁ + ε₂)R' + (k/aH)²R = 0, and
starts in its vacuum well inside the horizon.
"""

import matplotlib.pyplot as plt
import numpy as np
from scipy.integrate import solve_ivp

import wkb

MASS, STEP, PLACE, WIDTH = 6e-6, 1.5e-3, 14.7, 0.03


def potential(phi):
    """V and V'/V."""
    edge = np.tanh((phi - PLACE) / WIDTH)
    factor = 1 + STEP * edge
    return MASS**2 * phi**2 * factor / 2, 2 / phi + STEP * (1 - edge**2) / (WIDTH * factor)


def motion(_, state):
    phi, speed = state
    return speed, -(3 - speed**2 / 2) * (speed + potential(phi)[1])


folds = np.linspace(0, 24, 12001)
phi, speed = solve_ivp(motion, (-3, 24), (16.6, -0.12), "DOP853", folds, rtol=1e-13, atol=1e-14, max_step=0.02).y
epsilon1, epsilon2 = speed**2 / 2, 2 * motion(0, (phi, speed))[1] / speed
hubble = np.sqrt(potential(phi)[0] / (3 - epsilon1))

data = {"H": wkb.smooth_table(folds, hubble / hubble[0]), "G": wkb.smooth_table(folds, (3 - epsilon1 + epsilon2) / 2)}
mode = wkb.Coefficient("(k*exp(-N)/H(N))^2", {"k": 1, **data}, variable="N", damping="G(N)")

# k is in units of aH at N = 0. The vacuum has |R|² = 1/2q there, and z²aH times that is the canonical 1/2q.
ks = np.geomspace(1e3, 1e7, 2000)
solutions = (wkb.solve(mode.bind(k=k), (0, 24), "wave") for k in ks)
frozen, errors = np.array([(abs(y(24.0)), y.error) for y in solutions]).T
power = ks**3 * (frozen * hubble[0] / speed[0]) ** 2 / (2 * np.pi**2)

slow_roll = np.interp(ks, np.exp(folds) * hubble / hubble[0], hubble**2 / (8 * np.pi**2 * epsilon1))
print(f"{len(ks)} modes, with errors below {errors.max():.1e}")
print(f"Before the step P = {power[0]:.4e}, and slow roll gives {slow_roll[0]:.4e}")
assert abs(power[0] / slow_roll[0] - 1) < 0.03

plt.semilogx(ks, power, label="wkb")
plt.semilogx(ks, slow_roll, "--", label="slow roll")
plt.xlabel("k / aH at the start")
plt.ylabel("power of the curvature")
plt.legend()
plt.savefig("inflation.png")
