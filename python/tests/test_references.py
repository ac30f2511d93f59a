"""What tests/reference/README.md asks of each record."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

import wkb

FOLDER = Path(__file__).parents[2] / "tests" / "reference"
SPELLINGS = json.loads((FOLDER / "spellings.json").read_text(encoding="utf-8"))


def cases(*files):
    records = [record for file in files for record in json.loads((FOLDER / f"{file}.json").read_text(encoding="utf-8"))]
    return pytest.mark.parametrize("case", records, ids=[record["name"] for record in records])


def number(parts):
    return complex(*map(float, parts))


def interval(case):
    return float(case["from"]), float(case["to"])


def posed(case):
    texts = {name: case.get(name) for name in ("mass", "stiffness", "weight")}
    return wkb.Potential(case["potential"], case.get("parameters"), **texts), interval(case), case["epsilon"]


def spectrum(case):
    return wkb.Spectrum(*posed(case), ends=(case.get("atFrom", "natural"), case.get("atTo", "natural")))


def solved(case, start):
    coefficient = wkb.Coefficient(case["coefficient"], case.get("parameters"), damping=case.get("damping"))
    return wkb.solve(coefficient, interval(case), start, case["epsilon"], tolerance=case.get("tolerance"))


def assert_near(value, text, bound):
    """Allows for the rounding of the reference to a double."""
    expected = float(text)
    assert abs(value - expected) <= bound + math.ulp(expected) / 2


@cases("initial-value", "faults")
def test_an_initial_value_problem_is_within_its_limit_and_its_estimate(case):
    y = solved(case, (number(case["value"]), number(case["derivative"])))
    xs, ks = (np.array([point[name] for point in case["points"]]) for name in ("x", "k"))
    values, slopes = (np.array([number(point[name]) for point in case["points"]]) for name in ("value", "derivative"))
    misses = np.hypot(abs(y(xs) - values), abs(y.derivative(xs) - slopes) / ks)
    error = max(misses / np.hypot(abs(values), abs(slopes) / ks))
    if case["group"] == "ill-conditioned":
        assert y.error >= min(error, 0.1)
    else:
        assert error <= min(case["limit"], y.error)
        assert y.error <= (case["tolerance"] or 100 * case["limit"])


@cases("starts")
def test_a_named_start_is_within_its_limit(case):
    y = solved(case, case["start"])
    for point in case["points"]:
        assert abs(y(point["x"]) / number(point["value"]) - 1) <= case["limit"]


@cases("scattering", "leads")
def test_scattering_is_within_its_limit_and_its_estimate(case):
    device = wkb.Device(*posed(case))
    state, listed = device.scatter(case["energy"]), device.transmission([case["energy"]])
    assert_near(math.sqrt(state.reflection), math.sqrt(float(case["reflection"])), min(case["limit"], state.error))
    if case["logTransmission"] is None:
        assert (state.transmission, state.log_transmission, listed[0]) == (0, -math.inf, 0)
    else:
        assert_near(state.log_transmission, case["logTransmission"], min(case["limit"], state.error))
        assert listed[0] == pytest.approx(math.exp(float(case["logTransmission"])), rel=listed.error, abs=1e-300)


@cases("densities")
def test_densities_are_within_their_limit(case):
    def supply(energy):
        return math.log1p(math.exp((case["fermiLevel"] - energy) / case["thermalEnergy"]))

    densities = wkb.Device(*posed(case)).densities(supply, case["maxEnergy"], case["x"])
    np.testing.assert_allclose(densities.charge, case["density"], rtol=case["limit"])
    np.testing.assert_allclose(densities.current, case["current"], rtol=case["limit"])


@cases("levels")
def test_a_level_between_walls_is_within_its_limit(case):
    assert_near(spectrum(case).state(case["index"]).energy, case["energy"], case["limit"])


@cases("spectra")
def test_a_spectrum_is_within_its_limits_and_its_estimates(case):
    problem = spectrum(case)
    for level in case["levels"]:
        state, listed = problem.state(level["index"]), problem.energies(1, first=level["index"])
        assert_near(state.energy, level["energy"], min(level["limit"], state.error))
        assert_near(listed[0], level["energy"], listed.error)
        assert state.error <= 100 * level["limit"]
    if "threshold" in case:
        assert problem.threshold == pytest.approx(float(case["threshold"]), abs=1e-15)
    if "count" in case:
        assert problem.count_below(problem.threshold) == case["count"]


@cases("bands")
def test_bands_are_within_their_limits_and_their_estimates(case):
    lattice = wkb.Lattice(*posed(case))
    for row in case["bands"]:
        for band, energy in enumerate(row["energies"]):
            found = lattice.energies(band, row["phase"])
            assert_near(float(found), energy, min(found.error, 1e-11 * max(1, abs(float(energy)))))


@cases("modes")
def test_exactly_the_modes_of_a_rectangle_are_found(case):
    modes = spectrum(case).modes(*map(number, case["corners"]))
    assert len(modes) == len(case["energies"])
    for expected in map(number, case["energies"]):
        mode = min(modes, key=lambda mode: abs(mode.energy - expected))
        assert abs(mode.energy - expected) <= min(case["limit"] * abs(expected), mode.error + 2e-16 * abs(expected))


def test_each_accepted_spelling_has_its_value():
    for case in SPELLINGS["accepted"]:
        assert wkb.Coefficient(case["text"])(SPELLINGS["x"]) == pytest.approx(case["value"], rel=1e-14), case


def test_each_refused_spelling_is_marked_at_its_place():
    for case in SPELLINGS["refused"]:
        with pytest.raises(wkb.FormulaError) as caught:
            wkb.Coefficient(case["text"])
        assert 0 <= caught.value.position - case["text"].index(case["at"]) <= len(case["at"]), case
