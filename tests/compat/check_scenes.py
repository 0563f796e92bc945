"""The version 1 scenes here, which between them use every key, keep their colours. Never edit them.

usage: check_scenes.py VLIT DEVICE

Each scene's CSV has the colours that the equations give. A vertex of * is all of that object's.
"""
import csv
import subprocess
import sys
from pathlib import Path


def colors(lines):
    return {(row["object"], row["vertex"]): (row["diffuse"], row["specular"])
            for row in csv.DictReader(lines)}


def check(vlit, device, scene):
    wanted = colors(scene.with_suffix(".csv").read_text().splitlines())
    printed = subprocess.check_output([vlit, "light", scene, "--device", device, "-o", "-"],
                                      text=True)
    seen = set()
    for (part, vertex), got in colors(printed.splitlines()).items():
        key = (part, vertex) if (part, vertex) in wanted else (part, "*")
        if got != wanted.get(key):
            sys.exit(f"{scene.name}: object {part}, vertex {vertex}: {got}, not {wanted.get(key)}")
        seen.add(key)
    if seen != set(wanted):
        sys.exit(f"{scene.name}: no colours for {set(wanted) - seen}")


for name in ("scene_1.json", "scene_1_d3d6.json"):
    check(*sys.argv[1:], Path(__file__).with_name(name))
print("right")
