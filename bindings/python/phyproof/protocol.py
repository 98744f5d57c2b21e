"""The adapter's side of phyproof's line protocol. It needs nothing but the standard library."""

from __future__ import annotations

import json
import operator
import os
import sys
import traceback
from typing import Any, Callable, Dict, Iterable, Mapping, NamedTuple

Outputs = Dict[str, Any]

_TO_DIGITS = bytes.maketrans(b"\0\1", b"01")
_FROM_DIGITS = bytes.maketrans(b"01", b"\0\1")


class Bits(NamedTuple):
    """A bit string: `length` bits, packed top bit first in `packed`."""

    length: int
    packed: bytes

    def to_list(self) -> list[int]:
        if not 0 <= self.length <= 8 * len(self.packed):
            raise ValueError(f"{len(self.packed)} bytes do not hold {self.length} bits")
        digits = format(int.from_bytes(self.packed, "big"), f"0{8 * len(self.packed)}b")
        return list(digits[:self.length].encode().translate(_FROM_DIGITS))

    @staticmethod
    def from_list(bits: Iterable[Any]) -> Bits:
        """From 0 and 1, with None, -1 or NaN for a NULL filler."""
        each = bytearray()
        for bit in bits:
            if not (bit in (0, 1, -1, None) or bit != bit):
                raise ValueError(f"{bit!r} is not a bit")
            each.append(1 if bit == 1 else 0)
        size = (len(each) + 7) // 8
        digits = b"0" + each.translate(_TO_DIGITS).ljust(8 * size, b"0")
        return Bits(len(each), int(digits, 2).to_bytes(size, "big"))


class Soft(NamedTuple):
    """A soft string: a signed byte for each bit. Positive means 0, and zero means unknown."""

    packed: bytes

    def to_list(self) -> list[int]:
        return memoryview(self.packed).cast("b").tolist()

    @staticmethod
    def from_list(values: Iterable[Any]) -> Soft:
        """From whole numbers of -128 to 127, with None or NaN for a NULL filler."""
        packed = bytearray()
        for value in values:
            value = 127 if value is None or value != value else value
            if not -128 <= value <= 127 or value != int(value):
                raise ValueError(f"{value!r} is not a soft value; round and clip it first")
            packed.append(int(value) % 256)
        return Soft(bytes(packed))


class Unsupported(Exception):
    """Raise it for an input that your code does not offer. That is not a failure."""


class Adapter:
    """The functions that answer requests. Each takes inputs by name, and gives a dict.

    It takes standard output for the answers, and sends all other printing to standard error.
    """

    def __init__(self, name: str, version: str = "") -> None:
        self.name = name
        self.version = version
        self.operations: dict[str, Callable[..., Outputs]] = {}
        self._answers = os.fdopen(os.dup(1), "w")
        os.dup2(2, 1)

    def offers(self, operation: str) -> Callable[[Callable[..., Outputs]], Callable[..., Outputs]]:
        """A decorator that makes a function answer this operation."""
        def add(function: Callable[..., Outputs]) -> Callable[..., Outputs]:
            self.operations[operation] = function
            return function
        return add

    def serve(self) -> None:
        """Answers until standard input ends."""
        with self._answers as answers:
            greeting = {"name": self.name, "version": self.version,
                        "operations": list(self.operations)}
            print(json.dumps(greeting), file=answers, flush=True)
            for line in sys.stdin.buffer:
                request = json.loads(line) if line.strip() else {}
                if "id" in request:
                    reply = {"id": request["id"], **self._answer(request)}
                    print(json.dumps(reply), file=answers, flush=True)

    def _answer(self, request: dict[str, Any]) -> dict[str, Any]:
        try:
            if request["op"] not in self.operations:
                raise Unsupported("not offered")
            inputs = {name: _decode(value) for name, value in request["in"].items()}
            outputs = self.operations[request["op"]](**inputs)
            if not isinstance(outputs, Mapping):
                raise TypeError("return a dict of the outputs by name")
            return {"out": {name: _encode(value) for name, value in outputs.items()}}
        except Unsupported as why:
            return {"unsupported": str(why)}
        except Exception as error:
            traceback.print_exc()
            return {"error": repr(error)}


def _decode(value: Any) -> Any:
    if isinstance(value, list):
        items = [_decode(item) for item in value]
        return tuple(items) if items and isinstance(items[0], int) else items
    if isinstance(value, dict) and "soft" in value:
        return Soft(bytes.fromhex(value["hex"]))
    if isinstance(value, dict):
        return Bits(value["bits"], bytes.fromhex(value["hex"]))
    return int(value, 16) if isinstance(value, str) else value


def _encode(value: Any) -> Any:
    if isinstance(value, Bits):
        return {"bits": operator.index(value.length), "hex": bytes(value.packed).hex()}
    if isinstance(value, Soft):
        return {"soft": len(value.packed), "hex": bytes(value.packed).hex()}
    if isinstance(value, tuple):
        return [_encode(item) for item in value]
    if isinstance(value, list) and all(isinstance(item, (Bits, Soft)) for item in value):
        return [_encode(item) for item in value]
    if isinstance(value, list) or getattr(value, "ndim", False):
        raise TypeError("give bits as Bits.from_list(bits), soft values as "
                        "Soft.from_list(values), blocks as a list of Bits, and integers as a tuple")
    if isinstance(value, (bytes, bytearray)):
        raise TypeError("give bytes as Bits(length, packed)")
    value = value.item() if hasattr(value, "item") else value  # NumPy's scalars
    return value if isinstance(value, (bool, str)) else operator.index(value)
