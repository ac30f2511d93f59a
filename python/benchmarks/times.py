"""The figures of docs/python.md. Each is the least processor time of several runs, on one thread."""

import ctypes
import subprocess
import sys
import time
import timeit

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import eigh_tridiagonal
from scipy.special import airy

import wkb
from wkb._native import library


def seconds(call, batches=7):
    timer = timeit.Timer(call, timer=time.process_time)
    count = max(1, int(0.02 / max(timer.timeit(1), timer.timeit(1), 1e-6)))
    return min(timer.repeat(batches, count)) / count


def importing():
    """Of an installed package, whose bytecode is compiled."""
    script = "import numpy, time; t = time.thread_time(); import wkb; print(time.thread_time() - t)"
    least = min(float(subprocess.check_output([sys.executable, "-c", script])) for _ in range(5))
    print(f"import, after NumPy: {least * 1e3:.1f} ms")


def overheads():
    """The whole time of calls that have next to nothing to do."""
    y, device, one = wkb.solve("1", (0, 1), (1, 0)), wkb.Device("0", (0, 1)), np.array([0.5])
    spectrum, well, empty = wkb.Spectrum("x^2"), wkb.Potential("k*x^2", {"k": 1}), np.array([])
    calls = {
        "y(0.5)": lambda: y(0.5),
        "y(array)": lambda: y(one),
        "bind": lambda: well.bind(k=2.0),
        "solve": lambda: wkb.solve("1", (0.0, 1.0), (1.0, 0.0)),
        "transmission": lambda: device.transmission(empty),
        "energies": lambda: spectrum.energies(0),
        "ctypes alone": lambda: library.wkb_free(ctypes.c_uint64()),
    }
    for name, call in calls.items():
        print(f"{name}: {seconds(call) * 1e6:.1f} us")


def lists():
    """Lists.cs does the same in C#."""
    energies, phases = np.linspace(0.5, 1.5, 10000), np.linspace(0, 3, 1000)
    calls = {
        "transmission": lambda: wkb.Device("sech(x)^2", (-20, 20), 0.05, max_threads=1).transmission(energies),
        "levels": lambda: wkb.Spectrum("x^2 + x^4", max_threads=1).energies(100),
        "band": lambda: wkb.Lattice("10*cos(2*x)", (0, np.pi), max_threads=1).energies(2, phases),
    }
    for name, call in calls.items():
        print(f"{name}: {seconds(call, 100) * 1e6:.0f} us")


def against_solve_ivp(epsilon):
    """Airy's equation ε²y'' + xy = 0 on [1, 2]."""
    scale = epsilon ** (-2 / 3)
    (value, end), (slope, _), *_ = airy(-scale * np.array([1, 2]))
    start, size = (value, -scale * slope), np.hypot(*airy(-2 * scale)[::2])

    def ours():
        return wkb.solve("x", (1, 2), start, epsilon)(2.0)

    def theirs():
        def rates(x, y):
            return y[1], -x * y[0] / epsilon**2

        return solve_ivp(rates, (1, 2), start, "DOP853", rtol=3e-14, atol=1e-15).y[0, -1]

    for name, call in (("wkb", ours), ("solve_ivp", theirs)):
        print(f"Airy, epsilon {epsilon}, {name}: {seconds(call) * 1e3:.3g} ms, error {abs(call() - end) / size:.0e}")


def against_eigh_tridiagonal():
    """The first 20 levels of x², by three-point differences on [−10, 10]."""

    def differences(points):
        xs, step = np.linspace(-10, 10, points, retstep=True)
        return eigh_tridiagonal(2 / step**2 + xs**2, np.full(points - 1, -1 / step**2), True, "i", (0, 19))

    def extrapolated():
        rows = [differences(200 * 2**level + 1) for level in range(4)]
        for order in (4, 16, 64):
            rows = [(order * fine - coarse) / (order - 1) for coarse, fine in zip(rows, rows[1:], strict=False)]
        return rows[0]

    calls = {
        "wkb": lambda: wkb.Spectrum("x^2", max_threads=1).energies(20).value,
        "eigh_tridiagonal, 20,000 points": lambda: differences(20000),
        "eigh_tridiagonal, extrapolated": extrapolated,
    }
    for name, call in calls.items():
        error = max(abs(call() - np.arange(1, 40, 2)))
        print(f"20 levels, {name}: {seconds(call) * 1e3:.3g} ms, error {error:.0e}")


if __name__ == "__main__":
    print(wkb.instruction_set())
    importing()
    overheads()
    lists()
    against_solve_ivp(1e-2)
    against_solve_ivp(1e-3)
    against_eigh_tridiagonal()
