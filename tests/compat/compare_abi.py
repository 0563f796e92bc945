#!/usr/bin/env python3
"""Runs abidiff on two abidw records, allowing the two ways in which the ABI may grow.

usage: compare_abi.py RECORDED NOW

Functions may be added, and new fields may take over a struct's `reserved` words. abidiff cannot be
told the second without hiding other changes to the struct, so the fields that lie where the record
has `reserved`, always a struct's last field, are taken out of both files first.
"""
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree


def offset(member: ElementTree.Element) -> int:
    return int(member.attrib["layout-offset-in-bits"])


def reserved_offsets(record: ElementTree.Element) -> dict[str, int]:
    return {struct.attrib["name"]: offset(member)
            for struct in record.iter("class-decl")
            for member in struct.findall("data-member/var-decl[@name='reserved']/..")}


def without_reserved(record: ElementTree.Element, starts: dict[str, int]) -> bytes:
    for struct in record.iter("class-decl"):
        start = starts.get(struct.attrib["name"])
        for member in struct.findall("data-member"):
            if start is not None and offset(member) >= start:
                struct.remove(member)
    return ElementTree.tostring(record)


def main(recorded: str, now: str) -> int:
    records = [ElementTree.parse(path).getroot() for path in (recorded, now)]
    starts = reserved_offsets(records[0])
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "recorded.abi"), Path(folder, "now.abi")]
        for path, record in zip(paths, records):
            path.write_bytes(without_reserved(record, starts))
        return subprocess.run(["abidiff", "--no-added-syms", *map(str, paths)]).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
