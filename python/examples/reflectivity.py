"""Fits the thicknesses and the roughness of two films on silicon to a neutron reflectivity curve.

With lengths in Å, V is 4π times the scattering length density and E = (q/2)². The data are simulated, with 3% noise.
"""

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import least_squares

import wkb

DENSITIES = np.array([2.07, 9.4, -1.9, 0]) * 1e-6  # silicon, nickel, titanium, air
q = np.linspace(0.008, 0.2, 300)


def reflectivity(parameters):
    nickel, titanium, roughness = parameters
    stack = wkb.layers([nickel, titanium], 4 * np.pi * DENSITIES, roughness)
    return abs(wkb.Device(stack).amplitudes((q / 2) ** 2).reflected) ** 2


truth = np.array([180.0, 70.0, 6.0])
measured = reflectivity(truth) * np.exp(0.03 * np.random.default_rng(1).standard_normal(q.size))

guess = [172, 76, 3]
fit = least_squares(lambda p: np.log(reflectivity(p) / measured) / 0.03, guess, bounds=(0, 500), diff_step=1e-5)
spread = np.sqrt(np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))
for name, value, sigma in zip(("nickel", "titanium", "roughness"), fit.x, spread, strict=True):
    print(f"{name}: {value:.2f} +- {sigma:.2f}")
assert np.all(abs(fit.x - truth) < 4 * spread)

plt.semilogy(q, measured, ".", markersize=3, label="data")
plt.semilogy(q, reflectivity(guess), ":", label="first guess")
plt.semilogy(q, reflectivity(fit.x), label="fit")
plt.xlabel("q (1/Å)")
plt.ylabel("reflectivity")
plt.legend()
plt.savefig("reflectivity.png")
