"""Between what callers hold, and strings of one signed byte for each bit or soft value."""

from __future__ import annotations

import array
import operator
from typing import Any, Mapping, Sequence

from ._library import BITS, SOFT
from .protocol import Bits, Soft


class Error(ValueError):
    """A call that the model refuses. The message says why."""


_BOUNDS = {BITS: (-1, 1), SOFT: (-128, 127)}
_FILLER = {BITS: -1, SOFT: 127}
_RULE = {BITS: "a bit is 0 or 1, or -1, None or NaN for a NULL filler",
         SOFT: "a soft value is a whole number from -128 to 127; scale, round and clip first"}


def is_array(value: Any) -> bool:
    """Whether it is or holds a NumPy array. This does not import NumPy."""
    if isinstance(value, (list, tuple)) and value:
        value = value[0]
    return hasattr(value, "__array_interface__") and getattr(value, "ndim", 0) > 0


def number(value: Any, name: str) -> int:
    value = value.item() if getattr(value, "ndim", None) == 0 else value
    try:
        whole = operator.index(int(value) if isinstance(value, float) and value.is_integer()
                               else value)
    except TypeError:
        raise Error(f"{name} must be a whole number, not {value!r:.60}") from None
    if not -1 << 63 <= whole < 1 << 63:
        raise Error(f"{name} does not fit in 64 bits")
    return whole


def items(value: Any, name: str) -> Sequence[Any]:
    """Sets and mappings have no order, and text is no list."""
    if not isinstance(value, (str, bytes, bytearray, set, frozenset, Mapping, Bits, Soft)):
        try:
            return value if isinstance(value, (list, tuple)) else list(value)
        except TypeError:
            pass
    raise Error(f"{name} must be a sequence or an array, not {type(value).__name__}")


def _symbol(value: Any, kind: int, index: int, name: str) -> int:
    low, high = _BOUNDS[kind]
    try:
        if value is None or value != value:
            return _FILLER[kind]
        if low <= value <= high and value == int(value):
            return int(value)
    except (TypeError, ValueError):
        pass
    raise Error(f"item {index} of {name} is {value!r:.60}, but {_RULE[kind]}")


def symbols(value: Any, kind: int, name: str) -> bytes:
    if isinstance(value, Bits) and kind == BITS:
        return bytes(value.to_list())
    if isinstance(value, Soft) and kind == SOFT:
        return bytes(value.packed)
    if isinstance(value, (bytes, bytearray)):
        packed = "Bits(length, packed)" if kind == BITS else "Soft(packed)"
        raise Error(f"{name} is bytes, which could be read in several ways; give {packed}, "
                    "or a list of numbers")
    low, high = _BOUNDS[kind]
    if hasattr(value, "__array_interface__") and hasattr(value, "ravel"):
        if sum(length != 1 for length in value.shape) > 1:
            raise Error(f"{name} must be one row or column, not an array of {value.shape}")
        value = value.ravel()
        if value.dtype.kind in "biuf" and value.size and low <= value.min() <= value.max() <= high:
            narrow = value.astype("int8")
            if value.dtype.kind != "f" or (narrow == value).all():
                return bytes(narrow.tobytes())
        value = value.tolist()
    each = items(value, name)
    try:
        plain = array.array("b", each).tobytes()
        if kind == SOFT or not plain.translate(None, b"\0\1\xff"):
            return plain
    except (TypeError, OverflowError):
        pass
    return bytes(_symbol(item, kind, index, name) & 0xff for index, item in enumerate(each))


def from_symbols(each: bytes, as_array: bool) -> Any:
    """Bits are signed too, so that 1 - 2 * bits does not wrap."""
    if as_array:
        import numpy
        return numpy.frombuffer(bytearray(each), numpy.int8)
    return array.array("b", each).tolist()
