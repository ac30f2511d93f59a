"""Bad input raises an error that names its cause."""

import math

import numpy as np
import pytest
from numpy import nan

import wkb
from wkb import Device, Lattice, Potential, Spectrum


def well():
    return Spectrum(Potential("k*x^2", {"k": 1}))


def step():
    return Device("x < 0 ? 1 : 0", (-1, 1))


def cosine():
    return wkb.solve("1", (0, 1), (1, 0))


MISTAKES = [
    (lambda: step().transmission([1, nan]), r"energies\[1\]"),
    (lambda: step().transmission([1j]), "energies must be real"),
    (lambda: step().transmission(np.array([1, 1j], object)), "energies must be real"),
    (lambda: step().transmission([[1], [1, 2]]), "energies .* shape"),
    (lambda: step().transmission("12"), "energies must be numeric"),
    (lambda: step().transmission([None]), "energies must be numeric"),
    (lambda: step().transmission([10**400]), "energies .* range"),
    (lambda: step().transmission(np.ma.masked_less([1, 2], 2)), "energies has masked"),
    (lambda: step().amplitudes([nan]), "energies"),
    (lambda: step().log_reflection([nan]), "energies"),
    (lambda: step().scatter([2, 3]), "energy must be one number"),
    (lambda: step().scatter(np.complex64(2)), "energy must be real"),
    (lambda: step().propagate([1, 2], ([1, 2, 3], 0)), "start has the shape"),
    (lambda: step().propagate([1, 2], (nan, 0)), "start"),
    (lambda: step().densities(3, 1), "distribution"),
    (lambda: step().densities(lambda energy: 1j, 1), "distribution returns must be real"),
    (lambda: step().densities(lambda energy: 1, 1, [nan]), "xs"),
    (lambda: well().energies(-1), "count"),
    (lambda: well().energies(2.5), "count must be an integer"),
    (lambda: well().state(2**32), "index"),
    (lambda: well().state(0)([0, nan]), "xs"),
    (lambda: well().state(0).gradient(["q"]), "names.*k"),
    (lambda: well().state(0).gradient([1]), "names"),
    (lambda: well().state(0).matrix_element(cosine(), math.cos), "other"),
    (lambda: well().green(0)([1, 2], [1, 2, 3]), "x has the shape"),
    (lambda: well().green(0)(0, [nan, 1]), "y"),
    (lambda: well().modes(nan, 1), "corner"),
    (lambda: well().potential.bind(q=1), "'q'.*k"),
    (lambda: Spectrum("-2*sech(x)^2").state(5), "index"),
    (lambda: Spectrum("x^2", (0, nan)), "interval"),
    (lambda: Spectrum("x^2", (0, 1, 2)), "interval"),
    (lambda: Spectrum("x^2", (1, 1)), "interval"),
    (lambda: Spectrum("x^2", epsilon=0), "epsilon"),
    (lambda: Spectrum("x^2", ends="wall"), "ends.*'natural'"),
    (lambda: Spectrum("x^2", (0, 1), ends=((0, 0), "natural")), "ends"),
    (lambda: Spectrum("x^2", tolerance=0), "tolerance"),
    (lambda: Spectrum("x^2", max_threads=0), "max_threads"),
    (lambda: Spectrum("x^2", progress=True), "progress"),
    (lambda: Spectrum("x^2", eps=1), "'eps'"),
    (lambda: Spectrum(math.cos), "potential.*wkb.function"),
    (lambda: Lattice("0", (0, 1)).energies(0, [nan]), "phases"),
    (lambda: Potential("x\0+ 1"), "formula has a null"),
    (lambda: Potential("x + \ud800"), "formula has an invalid"),
    (lambda: Potential("k", {"k": nan}), "'k'"),
    (lambda: Potential("k", {"k": 1j}), "'k' must be real"),
    (lambda: Potential("U(x)", {"U": math.cos}), "'U'.*wkb.function"),
    (lambda: Potential("k*x"), "'k' a value in the parameters of a Potential"),
    (lambda: Potential("U(x)"), "as a wkb.table"),
    (lambda: Potential("x", [1]), "parameters"),
    (lambda: Potential("x")(nan), "xs"),
    (lambda: cosine()([2]), "xs.*outside"),
    (lambda: cosine()(nan), "xs"),
    (lambda: wkb.solve("1", (0, np.inf), (1, 0)), "interval"),
    (lambda: wkb.solve("1", (0, 1), 1), "start"),
    (lambda: wkb.solve("1", (0, 1), (1, np.inf)), "start"),
    (lambda: wkb.solve(Potential("1"), (0, 1), (1, 0)), "at_energy"),
    (lambda: wkb.table([0, 1], [1, 2, 3]), "values has 3"),
    (lambda: wkb.table([0, 1], [1, nan]), "values"),
    (lambda: wkb.table([[0, 1]], [1, 2]), "xs must have one dimension"),
    (lambda: wkb.table([0, 1], [1, 2], "cubic"), "interpolation"),
    (lambda: wkb.layers([1], [1, 2]), "values"),
    (lambda: wkb.function(lambda x: None, (0, 1)), "function returns"),
    (lambda: wkb.matrix_elements([cosine()], []), "left"),
]


@pytest.mark.parametrize(("call", "words"), MISTAKES)
def test_a_mistake_is_a_value_error_that_names_the_argument(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_mistake_in_a_formula_shows_its_place():
    with pytest.raises(wkb.FormulaError) as caught:
        Potential("x^2", mass="1 + sine(x)")
    assert isinstance(caught.value, ValueError)
    assert (caught.value.argument, caught.value.position, caught.value.length) == ("mass", 4, 4)
    assert str(caught.value).splitlines()[1:] == ["    1 + sine(x)", "        ^^^^"]


def test_an_e_that_is_likely_the_charge_is_warned_of():
    with pytest.warns(UserWarning, match="Euler"):
        Potential("-e*x")


def test_an_unsolvable_problem_has_its_kind_and_its_place():
    with pytest.raises(wkb.WkbError) as caught:
        wkb.solve("sqrt(0.5 - x)", (0, 1), (1, 0))
    assert caught.value.kind is wkb.Failure.NOT_FINITE
    assert 0.49 < caught.value.x <= 1


def test_options_reach_the_solver_and_hold_only_where_they_are_given():
    spectrum = well()
    for call in (lambda: spectrum.state(0, tolerance=1e-30), lambda: spectrum.with_options(tolerance=1e-30).state(0)):
        with pytest.raises(wkb.WkbError) as caught:
            call()
        assert caught.value.kind == "tolerance_out_of_reach"
    assert spectrum.state(0).energy == pytest.approx(1)
    with pytest.raises(wkb.WkbError) as caught:
        wkb.solve("2 + sin(x)", (0, 1000), (1, 0), max_panels=3)
    assert caught.value.kind == "too_much_work"
