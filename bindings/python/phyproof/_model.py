"""Runs the model."""

from __future__ import annotations

import contextlib
import ctypes
import functools
from typing import Any, Dict, Iterator, NamedTuple

from . import _values
from ._library import (BITS, BOOLEAN, DONE, INPUTS, INTEGER, LIST, NO_MEMORY, OUTPUTS, REMARKS,
                       SOFT, UNPACKED, WORD, library)
from ._values import Error

_TYPE_NAMES = {INTEGER: "integer", BOOLEAN: "boolean", WORD: "word", BITS: "bit string",
               SOFT: "soft string", BITS | LIST: "list of bit strings",
               SOFT | LIST: "list of soft strings", INTEGER | LIST: "list of integers"}


class Operation(NamedTuple):
    """What `phyproof list` says of an operation. Fields map their names to their types."""

    name: str
    basis: str
    clause: str
    summary: str
    inputs: dict[str, str]
    outputs: dict[str, str]


class Result(Dict[str, Any]):
    """An operation's outputs by name."""

    fillers: dict[str, Any]
    """For each string, the ranges of its NULL fillers; for a list of strings, a list of those.
    Other code may rightly hold anything there."""
    remarks: frozenset[str]
    """Why right code may answer otherwise: "all-zero", "unconfirmed" or "either-way"."""


def _check(model: int) -> None:
    status = library().phyproof_model_status(model)
    if status != DONE:
        kind = MemoryError if status == NO_MEMORY else Error
        raise kind(library().phyproof_model_error(model).decode(errors="replace"))


@contextlib.contextmanager
def _begun(operation: str) -> Iterator[int]:
    if not isinstance(operation, str):
        raise Error(f"an operation's name is text, such as 'crc.16.compute', not {operation!r:.60}")
    model = library().phyproof_model_new()
    try:
        library().phyproof_model_begin(model, operation.encode("unicode_escape"))
        _check(model)
        yield model
    finally:
        library().phyproof_model_free(model)


@functools.lru_cache(maxsize=None)
def field_types(operation: str, side: int) -> dict[str, int]:
    types: dict[str, int] = {}
    kind = ctypes.c_uint32()
    with _begun(operation) as model:
        while name := library().phyproof_model_field(model, side, len(types), kind):
            types[name.decode()] = kind.value
    return types


def operations() -> list[str]:
    """The names of all operations."""
    names: list[str] = []
    while name := library().phyproof_operation_name(len(names)):
        names.append(name.decode())
    return names


def describe(operation: str) -> Operation:
    """An operation's basis, clause and fields."""
    inputs, outputs = (
        {name: _TYPE_NAMES[kind] for name, kind in field_types(operation, side).items()}
        for side in (INPUTS, OUTPUTS))
    with _begun(operation) as model:
        return Operation(operation, library().phyproof_model_basis(model).decode(),
                         library().phyproof_model_clause(model).decode(),
                         library().phyproof_model_summary(model).decode(), inputs, outputs)


def _give(model: int, name: str, kind: int, value: Any, label: str) -> None:
    c, key = library(), name.encode()
    if kind & ~LIST == BITS:
        bits = _values.symbols(value, BITS, label)
        give = c.phyproof_model_append_block if kind & LIST else c.phyproof_model_set_bits
        give(model, key, UNPACKED, bits, 0, len(bits))
    elif kind & ~LIST == SOFT:
        soft = _values.symbols(value, SOFT, label)
        give = c.phyproof_model_append_soft if kind & LIST else c.phyproof_model_set_soft
        give(model, key, soft, len(soft))
    else:
        give = c.phyproof_model_append_integer if kind & LIST else c.phyproof_model_set_number
        give(model, key, _values.number(value, label))


def _element(model: int, key: bytes, kind: int, index: int, as_array: bool) -> Any:
    c, count = library(), ctypes.c_uint64()
    if kind == BITS:
        start = c.phyproof_model_get_bits(model, key, UNPACKED, count)
    elif kind == BITS | LIST:
        start = c.phyproof_model_get_block(model, key, index, UNPACKED, count)
    elif kind == SOFT:
        start = c.phyproof_model_get_soft(model, key, count)
    elif kind == SOFT | LIST:
        start = c.phyproof_model_get_soft_item(model, key, index, count)
    elif kind & LIST:
        return c.phyproof_model_get_integer_item(model, key, index)
    else:
        number = c.phyproof_model_get_number(model, key)
        return bool(number) if kind == BOOLEAN else number
    return _values.from_symbols(ctypes.string_at(start, count.value), as_array)


def _fillers(model: int, key: bytes, index: int) -> list[range]:
    count = ctypes.c_uint64()
    pairs = library().phyproof_model_get_fillers(model, key, index, count)
    return [range(pairs[2 * i], pairs[2 * i] + pairs[2 * i + 1]) for i in range(count.value)]


def _result(model: int, operation: str, as_array: bool) -> Result:
    result = Result()
    result.fillers = {}
    remarks = library().phyproof_model_remarks(model)
    result.remarks = frozenset(name for bit, name in REMARKS.items() if remarks & bit)
    for name, kind in field_types(operation, OUTPUTS).items():
        key = name.encode()
        if not library().phyproof_model_has(model, key):
            continue
        indices = range(library().phyproof_model_get_list_count(model, key) if kind & LIST else 1)
        elements = [_element(model, key, kind, index, as_array) for index in indices]
        result[name] = elements if kind & LIST else elements[0]
        if kind & ~LIST in (BITS, SOFT):
            fillers = [_fillers(model, key, index) for index in indices]
            result.fillers[name] = fillers if kind & LIST else fillers[0]
    _check(model)
    return result


def run(operation: str, /, **inputs: Any) -> Result:
    """The model's answer. It may be called from several threads at once.

    Bits and soft values go in as sequences or NumPy arrays. They come out as int8 arrays if any
    input is an array, and else as lists. Raises Error for a wrong name or a value out of range.
    """
    with _begun(operation) as model:
        types = field_types(operation, INPUTS)
        for name, value in inputs.items():
            if name not in types:
                raise Error(f"{operation} has no input {name!r}; it has {', '.join(types)}")
            if types[name] & LIST:
                for index, item in enumerate(_values.items(value, name)):
                    _give(model, name, types[name], item, f"{name}[{index}]")
            else:
                _give(model, name, types[name], value, name)
        for name in types:
            if name not in inputs:
                raise Error(f"the input {name} is missing; {operation} takes {', '.join(types)}")
        library().phyproof_model_run(model)
        _check(model)
        return _result(model, operation, any(map(_values.is_array, inputs.values())))
