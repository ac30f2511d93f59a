"""wkb.h, for ctypes."""

import ctypes
from ctypes import c_char_p, c_double, c_int32, c_size_t, c_uint64, c_void_p
from typing import Any

TYPES: dict[str, Any] = {"h": c_uint64, "d": c_double, "i": c_int32, "n": c_size_t, "p": c_void_p}

# One letter of TYPES for each argument.
SIGNATURES = {
    "wkb_last_error": "p",
    "wkb_free": "h",
    "wkb_live_handles": "p",
    "wkb_describe": "hpnp",
    "wkb_list_count": "hp",
    "wkb_list_item": "hnp",
    "wkb_token_new": "p",
    "wkb_cancel": "h",
    "wkb_function_table": "ppnip",
    "wkb_function_smooth_table": "ppnpp",
    "wkb_function_layers": "pnpnpndp",
    "wkb_function_fit": "ppddpndppp",
    "wkb_model_new": "pp",
    "wkb_model_potential": "hpnp",
    "wkb_model_coefficient": "hpnp",
    "wkb_potential_check": "h",
    "wkb_potential_at_energy": "hdp",
    "wkb_solve": "hdddppp",
    "wkb_solve_named": "hdddipp",
    "wkb_solution_with_initial": "hpp",
    "wkb_solution_logarithms": "hpnppn",
    "wkb_solution_panels": "hpnp",
    "wkb_spectrum_new": "hdddppp",
    "wkb_spectrum_threshold": "hpp",
    "wkb_spectrum_count_below": "hdpp",
    "wkb_spectrum_energies": "hipnpp",
    "wkb_spectrum_state": "hipp",
    "wkb_spectrum_states": "hiipp",
    "wkb_spectrum_modes": "hppp",
    "wkb_spectrum_quasinormal_modes": "hppp",
    "wkb_spectrum_phase_shift": "hdpp",
    "wkb_spectrum_continuum_state": "hdipp",
    "wkb_spectrum_s_matrix": "hipnpnpp",
    "wkb_spectrum_low_energy": "hpp",
    "wkb_spectrum_green": "hppp",
    "wkb_device_new": "hdddpp",
    "wkb_device_transmission": "hpnpnpp",
    "wkb_device_log_reflection": "hpnpnpp",
    "wkb_device_amplitudes": "hpnppnpp",
    "wkb_device_propagate": "hipnppnpp",
    "wkb_scatter": "hddddpp",
    "wkb_densities": "hdddppdpnpnppp",
    "wkb_lattice_new": "hdddpp",
    "wkb_lattice_energies": "hipnpnpp",
    "wkb_lattice_state": "hidpp",
    "wkb_get": "hip",
    "wkb_evaluate_real": "hpnppn",
    "wkb_evaluate": "hpnppn",
    "wkb_green_evaluate": "hppnppn",
    "wkb_gradient_real": "hpnpnp",
    "wkb_gradient": "hpnpnp",
    "wkb_scattering_gradient": "hpnppnp",
    "wkb_solution_gradient": "hdpnpnp",
    "wkb_matrix_element": "hhpppp",
    "wkb_matrix_elements": "pnpnhpnpp",
}

BAD_ARGUMENT, BAD_FORMULA, UNSOLVABLE, CANCELLED, BAD_HANDLE, SHORT_BUFFER, OUT_OF_MEMORY = range(1, 8)

(
    ERROR, ENERGY, VALUE_ERROR, IMAGINARY_ERROR, FREQUENCY, S_MATRIX, PHASE_SHIFT, TRANSMISSION, LOG_TRANSMISSION,
    REFLECTION, SCATTERING_LENGTH, EFFECTIVE_RANGE, DEVIATION,
) = range(1, 14)

INTERPOLATIONS = {"spline": 0, "linear": 1, "steps": 2, "monotone": 3}
GIVEN = 0
STARTS = {"regular": 1, "wave": 2}
ENDS = {"natural": 0, "neumann": 1, "outgoing": 2}
ROBIN = 3
TEXTS = ("formula", "variable", "damping", "mass", "stiffness", "weight", "energy")

# The context is left out, which every 64-bit calling convention allows.
Callback = ctypes.CFUNCTYPE(c_double, c_double)
Complex = c_double * 2
ComplexPair = c_double * 4


class CError(ctypes.Structure):
    _fields_ = [
        ("status", c_int32), ("kind", c_int32), ("position", c_int32), ("length", c_int32),
        ("x", c_double), ("energy", c_double), ("message", c_char_p), ("argument", c_char_p),
    ]


class COptions(ctypes.Structure):
    _fields_ = [
        ("tolerance", c_double), ("max_panels", c_int32), ("max_threads", c_int32), ("token", c_uint64),
        ("progress", Callback), ("context", c_void_p),
    ]


class CParameter(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("value", c_double), ("function", c_uint64)]


class CEnd(ctypes.Structure):
    _fields_ = [("kind", c_int32), ("a", c_double), ("b", c_double)]


class CPanel(ctypes.Structure):
    _fields_ = [("start", c_double), ("end", c_double), ("is_taylor", c_int32), ("order", c_int32)]
