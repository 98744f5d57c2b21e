"""phyproof's golden model, and a way to put Python code under its test.

    phyproof.run("nr.ldpc.encode", data=[1, 0, 1, 1, 0, 1], bg=2, Zc=2)["codeword"]
    phyproof.serve({"crc.16.compute": my_function}, name="mine")
"""

from ._library import library as _library_loaded
from ._model import Operation, Result, describe, operations, run
from ._serving import serve
from ._values import Error
from .protocol import Bits, Soft, Unsupported

__all__ = ["Bits", "Error", "Operation", "Result", "Soft", "Unsupported", "describe", "operations",
           "run", "serve"]
__version__: str = _library_loaded().phyproof_version().decode()
