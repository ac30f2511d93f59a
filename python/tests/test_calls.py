"""Each call, against a closed form or against the value that calls.json has for the same call in C#."""

import json
import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from numpy import inf, pi
from numpy.testing import assert_allclose, assert_array_equal

import wkb
from wkb import Coefficient, Device, Lattice, Potential, Spectrum

CALLS = {
    case["name"]: case
    for case in json.loads((Path(__file__).parents[2] / "tests/reference/calls.json").read_text(encoding="utf-8"))
}
HALF = (0, inf)
KANE = Potential(
    "abs(x) < 5 ? 0 : 0.25", mass="abs(x) < 5 ? 0.067*(1 + E/1.424) : 0.092*(1 + (E - 0.25)/1.8)", energy="E"
)


def kane_dipole():
    ground, excited = Spectrum(KANE, epsilon=0.195192).states(2)
    return abs(ground.matrix_element(excited, lambda x: x + 7))


def ramp():
    return Potential("U(min(x, 4))", {"U": wkb.table([0, 1, 2, 4], [-3, -3, 0, 0], "linear")})


IN_PYTHON = {
    "coulomb-function": lambda: Spectrum("6/x^2 + 3/x", HALF).continuum_state(2, l=2)(7),
    "neutron": lambda: Spectrum("-(40 + 10*i)/(1 + exp((x - 6)/0.65))", HALF, 4.6).continuum_state(50).s_matrix,
    "phase-of-a-table": lambda: np.exp(2j * Spectrum(ramp(), HALF).continuum_state(1).phase_shift),
    "many-energies": lambda: Spectrum("2/x^2 - 9*exp(-x)", HALF).s_matrix(np.arange(1, 401) / 8, l=1)[23],
    "log-derivative": lambda: wkb.solve("-x", (0, 400), (1, 0)).log_derivative(400),
    "scattering-length": lambda: Spectrum("-5*exp(-x)", HALF).low_energy().scattering_length,
    "effective-range": lambda: Spectrum("-5*exp(-x)", HALF).low_energy().effective_range,
    "overtone": lambda: Spectrum("sech(x)^2/2", ends="outgoing").quasinormal_modes(0.2 - 1.9j, 0.9 - 1.1j)[0].frequency,
    "green-in-a-box": lambda: Spectrum("0", (0, 1)).green(3 + 0.5j)(0.75, 0.25),
    "local-density": lambda: Spectrum("-2*sech(x)^2").green(4)(0.5, 0.5),
    "kane-dipole": kane_dipole,
    "high-level": lambda: Spectrum(Potential("c*x^2", {"c": 4})).state(1000000).gradient(["c"])[0],
    "band": lambda: Lattice(Potential("g*delta(x - 0.3)", {"g": 5}), (0, 1)).state(0, 1).gradient(["g"])[0],
    "time-delay": lambda: complex(
        Device(Potential("abs(x) < 1 ? 3 : 0", energy="E"), (-4, 4), 0.5).scatter(2).gradient("E").log_transmitted
    ),
    "resonance": lambda: (
        Spectrum(Potential("h*sech(x)^2", {"h": 10}), ends="outgoing").modes(8 - 4j, 11 - 2j)[0].gradient(["h"])[0]
    ),
    "s-matrix": lambda: Spectrum(Potential("x < 2 ? -u : 0", {"u": 3}), HALF).continuum_state(1).gradient(["u"])[0],
    "chirp-rate": lambda: wkb.solve(Coefficient("exp(c*x)", {"c": 5}), (0, 1), (1, 0), 0.01).gradient(1, ["c"])[0],
    "franck-condon": lambda: abs(wkb.matrix_elements(Spectrum("x^2").states(3), Spectrum("(x-4)^2").states(11))[0, 9]),
    "form-factor": lambda: abs(wkb.matrix_elements(*[Spectrum("x^2").states(6)] * 2, "exp(3*i*x)")[5, 0]),
    "photoionisation": lambda: abs(
        wkb.matrix_elements(Spectrum("-2/x", HALF).state(0), Spectrum("2/x^2 - 2/x", HALF).continuum_state(1, 1), "x")
    ),
}


@pytest.mark.parametrize("name", IN_PYTHON)
def test_a_call_gives_what_the_reference_has(name):
    assert abs(IN_PYTHON[name]() - complex(*map(float, CALLS[name]["expected"]))) <= CALLS[name]["limit"]


def test_hydrogen_from_a_smooth_table_has_its_levels_states_and_gradient():
    r = np.linspace(0, 15, 1501)
    v = Potential("U(min(r, 15))/r + L/r^2", {"U": wkb.smooth_table(r, np.full_like(r, -2)), "L": 0}, variable="r")
    psi = Spectrum(v.bind(L=2), HALF).state(0)
    assert psi.energy == pytest.approx(-1 / 4, abs=psi.error)
    assert_allclose(psi(r), r**2 * np.exp(-r / 2) / math.sqrt(24), atol=1e-10)
    assert_allclose(psi.derivative(r), (2 * r - r**2 / 2) * np.exp(-r / 2) / math.sqrt(24), atol=1e-10)
    assert_allclose(psi.gradient(["L"]), [1 / 12])
    assert psi.matrix_element(psi, "r") == pytest.approx(5)
    assert 0 < psi.value_error < 1e-8
    assert v.parameters["L"] == 0


def test_neumann_at_infinity_is_the_state_that_dies_away_unless_a_weight_makes_it_another():
    assert_allclose(Spectrum("x^2", HALF, ends="neumann").energies(2), [1, 5])
    # With t = arctan x this is a box of length pi/2.
    box = Potential("0", stiffness="1 + x^2", weight="1/(1 + x^2)")
    assert_allclose(Spectrum(box, HALF, ends=("natural", "neumann")).energies(2), [1, 9])


def test_a_delta_has_its_amplitudes_and_its_reflection():
    k = np.array([0.5, 1, 3])
    device = Device("2*delta(x)", (-pi, pi))
    transmitted, reflected = device.amplitudes(k**2)
    assert_allclose(transmitted, np.exp(2j * pi * k) * k / (k + 1j))
    assert_allclose(reflected, np.exp(2j * pi * k) * -1j / (k + 1j))
    assert_allclose(device.log_reflection(k**2), -np.log1p(k**2))
    assert_allclose(device.scatter(1)([-pi, pi]), [1 / (1 + 1j), 1 - 1j / (1 + 1j)])


def test_a_reflection_that_underflows_keeps_its_logarithm():
    found = Device("sech(x)^2", epsilon=0.005).log_reflection(4)
    assert float(found) == pytest.approx(2 * pi * (math.sqrt(200**2 - 0.25) - 400), abs=found.error + 1e-12)
    assert found.error < 1e-6


def test_propagate_takes_arrays_of_starts_and_named_ones():
    k, device = np.linspace(1, 9, 12).reshape(3, 4), Device("0", (0, 2))
    values, derivatives = device.propagate(k**2, (0, k))
    assert values.value.dtype == float
    assert_allclose(values, np.sin(2 * k), atol=1e-11)
    assert_allclose(derivatives, k * np.cos(2 * k), atol=1e-10)
    assert_allclose(device.propagate(k**2, "wave").values, np.exp(-2j * k) / np.sqrt(2 * k))
    assert_allclose(device.propagate(k**2, "regular").values, np.sin(2 * k) / k)


def test_a_solution_gives_its_logarithm_its_panels_and_other_starts():
    y = wkb.solve(Potential("h", {"h": 1}).at_energy(0).bind(h=4), (0, 1000), (1, 2))
    assert_allclose(y.log_value([1, 1000]), [2, 2000])
    assert y(1000) == inf
    assert (y.panels[0].start, y.panels[-1].end) == (0, 1000)
    assert_allclose(y.with_initial(1j, 0).value([0.5, 1]), 1j * np.cosh([1, 2]))


def test_a_free_bloch_state_is_a_plane_wave():
    state = Lattice("0", (0, 1)).state(0, 0.5)
    assert (state.band, state.phase, state.energy) == (0, 0.5, pytest.approx(0.25))
    assert state.derivative(0.3) / state(0.3) == pytest.approx(0.5j)


def test_a_hard_sphere_has_its_phase_and_hydrogen_has_no_last_level():
    assert Spectrum("0", (1, inf)).phase_shift(0.25) == pytest.approx(-0.5)
    assert Spectrum("-2/x", HALF).count_below(0) == inf


def test_greens_function_broadcasts_its_points():
    x, y = np.linspace(-1, 1, 5), np.array([[-0.3], [0.7]])
    green = Spectrum("0").green(-4)
    assert_allclose(green(x, y), -np.exp(-2 * abs(x - y)) / 4)
    assert_allclose(green.derivative(x, y), np.sign(x - y) * np.exp(-2 * abs(x - y)) / 2)
    assert_allclose(green(x, x), -0.25)


def test_rough_layers_have_edges_of_the_error_function():
    for roughness in (0.5, [0.5, 0.5]):
        stack = wkb.layers([20], [0, 2, 2], roughness, start=1)
        assert stack(1.5) == pytest.approx(1 + math.erf(math.sqrt(0.5)))


def test_a_function_is_fitted_and_stands_for_a_potential():
    well = wkb.function(lambda x: x * x, (-12, 12))
    assert_allclose(Spectrum(well, (-12, 12)).energies(2, first=1), [3, 5])


def test_a_real_problem_gives_real_arrays_and_a_complex_one_complex_arrays():
    xs = np.linspace(0, 1, 50)
    y = wkb.solve(Coefficient("exp(i*x)", {"i": 5}), (0, 1), (1, 0), epsilon=0.01)
    real = [y(xs), y.derivative(xs), y.log_derivative(xs), y.gradient(1, ["i"]).value, Potential("x")(xs)]
    real += [wkb.solve("1 - 2/x^2", (0, 1), "regular")(xs), Spectrum("x^2").green(0)(xs, 0)]
    real += [np.asarray(Spectrum("-exp(-x)", HALF).continuum_state(1).phase_shift)]
    assert [array.dtype for array in real] == [float] * len(real)
    assert type(y(0.5)) is float
    others = [wkb.solve("1 + i*x", (0, 1), (1, 0)), wkb.solve("1", (0, 1), (1, 1j)), Potential("2j*x")]
    assert [other([0]).dtype for other in others] == [complex] * 3


GRID = np.arange(1.0, 25).reshape(4, 6)


@pytest.mark.parametrize(
    "points",
    [
        3, 2.5, np.float32(2.5), np.array(2), [], [1, 2], (1, 2.5), range(1, 4), [[1], [2]], np.empty((0, 3)),
        [Fraction(1, 2), Decimal(2)], GRID.T, GRID[::-1, ::2], np.broadcast_to(2.0, (2, 2)), np.array([True]),
        np.frombuffer(bytearray(b"\0" + GRID.tobytes()), offset=1), np.ma.array([1.0, 2]),
        *[GRID.astype(kind) for kind in ("u1", "i8", "f2", "f4", ">f8", np.longdouble)],
    ],
)
def test_points_may_have_any_real_type_shape_and_stride(points):
    plain = np.array(points, float)
    found = Device("2*delta(x)", (-1, 1)).transmission(points)
    values = wkb.solve("1", (0, 30), (0, 1))(points)
    assert found.value.shape == np.shape(values) == plain.shape
    assert_allclose(found.value, plain / (plain + 1))
    assert_allclose(values, np.sin(plain), atol=1e-11)


def test_an_estimated_acts_as_its_array_and_cannot_be_changed_in_place():
    levels = Spectrum("x^2").energies(3)
    assert_array_equal(np.asarray(levels), levels.value)
    assert (len(levels), list(levels), levels[1:].shape) == (3, list(levels.value), (2,))
    assert_allclose(np.sqrt(2 * levels - 1), np.sqrt([1, 5, 9]))
    assert np.sum(levels) == pytest.approx(9)
    with pytest.raises(TypeError, match="in place"):
        levels *= 2


def test_results_and_problems_print_what_they_are():
    spectrum = Spectrum(Potential("k*r^2", {"k": 1}, variable="r"), HALF, ends=((1, 0), "natural"))
    assert repr(spectrum) == (
        "Spectrum(Potential('k*r^2', {'k': 1.0}, variable='r'), (0.0, inf), epsilon=1.0, ends=((1.0, 0.0), 'natural'))"
    )
    assert repr(spectrum.state(1)).startswith(("<BoundState level 1: E = 7", "<BoundState level 1: E = 6.99999"))
    assert repr(spectrum.energies(2)).startswith("Estimated([3., 7.], error=")
    assert repr(Potential("x").at_energy(2)) == "Potential('x').at_energy(2.0)"
