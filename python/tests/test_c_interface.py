"""wkb.h, and the mistakes that only a caller from C can make."""

import ctypes
import re
from pathlib import Path

import pytest

import wkb
from wkb import _signatures as c
from wkb._native import library, make

HEADER = re.sub(r"/\*.*?\*/", "", (Path(__file__).parents[2] / "src/Wkb.Native/wkb.h").read_text(), flags=re.DOTALL)
LETTERS = {"wkb_handle": "h", "double": "d", "size_t": "n", "wkb_callback": "p"}


def status(name, *arguments):
    return library.unchecked(name)(*arguments)


def test_the_header_and_the_package_agree():
    declared = {
        name: "".join("p" if re.search(r"[*\[]", part) else LETTERS.get(part.split()[0], "i") for part in parts)
        for name, listed in re.findall(r"wkb_status (wkb_\w+)\((.*?)\);", HEADER, re.DOTALL)
        for parts in [listed.split(",")]
    }
    assert declared == c.SIGNATURES
    constants = {name: int(value) for name, value in re.findall(r"WKB_(\w+) = (\d+)", HEADER)}
    ours = {name: value for name, value in vars(c).items() if type(value) is int}
    ours |= {name.upper(): value for name, value in (c.INTERPOLATIONS | c.STARTS | c.ENDS).items()}
    ours |= {kind.name: index for index, kind in enumerate(wkb.Failure, 1)}
    assert ours.items() <= constants.items()


@pytest.mark.parametrize("name", sorted(set(c.SIGNATURES) - {"wkb_free"}))
def test_null_pointers_and_null_handles_get_a_status(name):
    assert status(name, *[0] * len(c.SIGNATURES[name])) in (c.BAD_ARGUMENT, c.BAD_HANDLE)


def test_a_stale_handle_and_one_of_the_wrong_kind_get_a_status():
    token, number = make(library.wkb_token_new), ctypes.c_double()
    assert status("wkb_spectrum_threshold", token, None, ctypes.byref(number)) == c.BAD_HANDLE
    assert status("wkb_free", token) == 0
    assert status("wkb_cancel", token) == status("wkb_free", token) == c.BAD_HANDLE


def test_a_short_buffer_gets_a_status_and_is_not_written_to():
    device, error, why = wkb.Device("0", (0, 1)), ctypes.c_double(), c.CError()
    energies, results = (ctypes.c_double * 3)(1, 2, 3), (ctypes.c_double * 3)(7, 7, 7)
    arguments = (device._handle, energies, 3, results, 2, None, ctypes.byref(error))
    assert status("wkb_device_transmission", *arguments) == c.SHORT_BUFFER
    library.wkb_last_error(ctypes.byref(why))
    assert (why.status, why.argument, list(results)) == (c.SHORT_BUFFER, b"results", [7, 7, 7])


def test_a_token_cancels_later_calls_but_not_what_earlier_ones_made():
    spectrum, token = wkb.Spectrum("x^2"), make(library.wkb_token_new)
    options = ctypes.byref(c.COptions(token=token))
    state = wkb.BoundState(make(library.wkb_spectrum_state, spectrum._handle, 0, options))
    library.wkb_cancel(token)
    assert status("wkb_spectrum_threshold", spectrum._handle, options, ctypes.byref(ctypes.c_double())) == c.CANCELLED
    assert wkb.matrix_elements(state, state).value == pytest.approx(1)
