"""The plain C interface of include/phasemat.h, through ctypes, which releases the GIL in a call."""

import ctypes
import os
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from functools import cache
from typing import Any

from ._errors import InstallationError
from ._program import ask

OK, CUT = 0, 1
MESSAGE_CAPACITY = 1025

# The result's type, then the arguments'.
SIGNATURES: dict[str, list[Any]] = {
    "phasemat_version": [c_char_p],
    "phasemat_error_message": [c_size_t, c_void_p, c_size_t],
    "phasemat_material_new": [c_void_p, c_char_p, c_void_p, c_size_t],
    "phasemat_material_free": [None, c_void_p],
    "phasemat_state_size": [c_size_t, c_void_p],
    "phasemat_state_name": [c_char_p, c_void_p, c_size_t],
    "phasemat_is_symmetric": [c_int, c_void_p],
    "phasemat_is_rate_dependent": [c_int, c_void_p],
    "phasemat_update_batch": [
        *(c_int, c_void_p, c_int, c_size_t, c_void_p, c_double, c_double),
        *[c_void_p] * 7,
    ],
}


@cache
def library() -> ctypes.CDLL:
    """The library that belongs to the program."""
    path = os.fsdecode(ask(["where", "library"], InstallationError).result).removesuffix("\n")
    try:
        loaded = ctypes.CDLL(path)
        for name, (result, *arguments) in SIGNATURES.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise InstallationError(f"the library does not load: {error}") from None
    return loaded


def version() -> str:
    return str(library().phasemat_version().decode())


def last_error() -> str:
    """The text of this thread's last error."""
    buffer = ctypes.create_string_buffer(MESSAGE_CAPACITY)
    library().phasemat_error_message(buffer, MESSAGE_CAPACITY)
    return buffer.value.decode(errors="replace")
