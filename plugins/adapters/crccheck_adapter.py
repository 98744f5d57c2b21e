#!/usr/bin/python3
"""Debian's python3-crccheck on the line protocol: named CRCs, of whole bytes."""

import json
import sys
from importlib.metadata import version
from typing import Any

from crccheck import crc

Message = dict[str, Any]

CODES = {
    "crc.24a.compute": crc.Crc24LteA,
    "crc.24b.compute": crc.Crc24LteB,
    "crc.16.compute": crc.Crc16Xmodem,
    "crc.8.compute": crc.Crc8Lte,
    "wimax.burst_crc.compute": crc.Crc16Genibus,
    "wimax.fec_crc.compute": crc.Crc16Umts,  # polynomial 8005: not the CRC16 of TS 25.212
}


def answer(operation: str, inputs: Message) -> Message:
    bit_count, data = inputs["data"]["bits"], bytes.fromhex(inputs["data"]["hex"])
    if bit_count % 8:
        return {"unsupported": "crccheck takes whole bytes only"}
    if operation in CODES:
        return {"out": {"crc": hex(CODES[operation].calc(data))}}
    if inputs["L"] != 12:
        return {"unsupported": "crccheck has the reversed parity for L = 12 only"}
    parity = crc.Crc12Umts.calc(data)
    return {"out": {"codeword": {"bits": bit_count + 12, "hex": f"{data.hex()}{parity:03x}0"}}}


def main() -> None:
    sys.stdin.readline()
    greeting = {"name": "crccheck", "version": version("crccheck"),
                "operations": [*CODES, "umts.crc.attach"]}
    print(json.dumps(greeting), flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        print(json.dumps({"id": request["id"], **answer(request["op"], request["in"])}), flush=True)


if __name__ == "__main__":
    main()
