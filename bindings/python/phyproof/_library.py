"""Finds libphyproof, and declares its functions as phyproof/model.h does."""

from __future__ import annotations

import ctypes
import functools
import os
from ctypes import POINTER, c_char_p, c_int32, c_int64, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any

DONE, BAD_CALL, BAD_INPUT, NO_MEMORY = 0, 3, 4, 5
UNPACKED = 1
INPUTS, OUTPUTS = 0, 1
INTEGER, BOOLEAN, WORD, BITS, SOFT, LIST = 1, 2, 3, 4, 5, 0x100
REMARKS = {1: "all-zero", 2: "unconfirmed", 4: "either-way"}

_FIELD = (c_void_p, c_char_p)
_COUNT = POINTER(c_uint64)
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "operation_name": (c_char_p, c_uint64),
    "model_new": (c_void_p,),
    "model_free": (None, c_void_p),
    "model_status": (c_int32, c_void_p),
    "model_error": (c_char_p, c_void_p),
    "model_begin": (c_int32, c_void_p, c_char_p),
    "model_set_number": (c_int32, *_FIELD, c_int64),
    "model_set_bits": (c_int32, *_FIELD, c_uint32, c_char_p, c_uint64, c_uint64),
    "model_set_soft": (c_int32, *_FIELD, c_char_p, c_uint64),
    "model_append_block": (c_int32, *_FIELD, c_uint32, c_char_p, c_uint64, c_uint64),
    "model_append_soft": (c_int32, *_FIELD, c_char_p, c_uint64),
    "model_append_integer": (c_int32, *_FIELD, c_int64),
    "model_run": (c_int32, c_void_p),
    "model_has": (c_int32, *_FIELD),
    "model_get_number": (c_int64, *_FIELD),
    "model_get_bits": (c_void_p, *_FIELD, c_uint32, _COUNT),
    "model_get_soft": (c_void_p, *_FIELD, _COUNT),
    "model_get_list_count": (c_uint64, *_FIELD),
    "model_get_block": (c_void_p, *_FIELD, c_uint64, c_uint32, _COUNT),
    "model_get_soft_item": (c_void_p, *_FIELD, c_uint64, _COUNT),
    "model_get_integer_item": (c_int64, *_FIELD, c_uint64),
    "model_get_fillers": (POINTER(c_uint32), *_FIELD, c_uint64, _COUNT),
    "model_remarks": (c_uint32, c_void_p),
    "model_basis": (c_char_p, c_void_p),
    "model_clause": (c_char_p, c_void_p),
    "model_summary": (c_char_p, c_void_p),
    "model_field": (c_char_p, c_void_p, c_uint32, c_uint64, POINTER(c_uint32)),
}


def _path() -> str:
    """In a wheel it lies beside this file. Else this is PREFIX/share/phyproof/python/phyproof."""
    if os.environ.get("PHYPROOF_LIBRARY"):
        return os.path.abspath(os.environ["PHYPROOF_LIBRARY"])
    folder, name = ("bin", "libphyproof.dll") if os.name == "nt" else ("lib", "libphyproof.so.1")
    here = os.path.dirname(os.path.abspath(__file__))
    for place in here, os.path.join(here, "..", "..", "..", "..", folder):
        # A build folder links to the sources, so the dots must not follow that link.
        if Path(os.path.normpath(place), name).is_file():
            return os.path.join(os.path.normpath(place), name)
    return name


@functools.lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(_path())
        for name, (result, *arguments) in _SIGNATURES.items():
            function = getattr(loaded, f"phyproof_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as error:
        raise ImportError(f"cannot load libphyproof ({error}); install the wheel, or set "
                          "PHYPROOF_LIBRARY to the library's path") from error
    return loaded
