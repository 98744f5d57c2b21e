"""Puts functions that take and give plain sequences on the line protocol."""

from __future__ import annotations

from typing import Any, Callable, Mapping

from . import _values
from ._library import BITS, BOOLEAN, LIST, OUTPUTS, SOFT
from ._model import field_types
from ._values import Error
from .protocol import Adapter, Bits, Outputs, Soft


def _plain(value: Any, arrays: bool) -> Any:
    if isinstance(value, Bits):
        return _values.from_symbols(bytes(value.to_list()), arrays)
    if isinstance(value, Soft):
        return _values.from_symbols(value.packed, arrays)
    return [_plain(item, arrays) for item in value] if isinstance(value, (list, tuple)) else value


def _typed(value: Any, kind: int, name: str) -> Any:
    if kind & LIST:
        return tuple(_typed(item, kind & ~LIST, f"{name}[{index}]")
                     for index, item in enumerate(_values.items(value, name)))
    if kind == BITS:
        return Bits.from_list(memoryview(_values.symbols(value, BITS, name)).cast("b"))
    if kind == SOFT:
        return Soft(_values.symbols(value, SOFT, name))
    number = _values.number(value, name)
    return bool(number) if kind == BOOLEAN and number in (0, 1) else number


def _converting(operation: str, function: Callable[..., Any],
                arrays: bool) -> Callable[..., Outputs]:
    types = field_types(operation, OUTPUTS)

    def answer(**inputs: Any) -> Outputs:
        outputs = function(**{name: _plain(value, arrays) for name, value in inputs.items()})
        if not isinstance(outputs, Mapping) and len(types) == 1:
            outputs = dict.fromkeys(types, outputs)
        if not isinstance(outputs, Mapping) or not set(outputs) <= set(types):
            raise Error(f"return a dict of the outputs of {operation}: {', '.join(types)}")
        return {name: _typed(value, types[name], name) for name, value in outputs.items()
                if value is not None}

    return answer


def serve(functions: Mapping[str, Callable[..., Any]], name: str = "python", version: str = "",
          arrays: bool = False) -> None:
    """Answers `phyproof verify --exec` until standard input ends.

    Each function takes its operation's inputs by name, with strings as lists, or as NumPy arrays
    if `arrays` is set. It returns a dict of the outputs, or the value of the only one, or raises
    Unsupported. From here on, all printing goes to standard error.
    """
    adapter = Adapter(name, version)
    for operation, function in functions.items():
        adapter.offers(operation)(_converting(operation, function, arrays))
    adapter.serve()
