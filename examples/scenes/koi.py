#!/usr/bin/python3
"""Writes textured, skinned and animated glTF models of koi, and pond.json, a scene with them.

Usage: koi.py FOLDER
       vlit render FOLDER/pond.json --two-sided -o pond.png
"""

import json
import struct
import sys
import zlib
from collections.abc import Callable
from math import atan2, cos, exp, floor, hypot, pi, radians, sin, sqrt, tau
from pathlib import Path
from typing import Any

from generate import GOLDEN_ANGLE, Keys, Vector, cross, scene_text, unit

Sheet = Callable[[float, float], Vector]  # a point or a colour, for u and v from 0 to 1

JOINTS, SPACING = 12, 0.3  # the spine runs from the nose, at the origin, along -x
BODY = 2.4
CLAMP, REPEAT = 33071, 10497


def mix(a: Vector, b: Vector, share: float) -> Vector:
    return tuple(x + (y - x) * min(max(share, 0), 1) for x, y in zip(a, b))


def png(paint: Sheet, size: int) -> bytes:
    def chunk(data: bytes) -> bytes:
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    rows = b"".join(b"\0" + bytes(round(255 * c) for x in range(size)
                                  for c in paint((x + 0.5) / size, (y + 0.5) / size))
                    for y in range(size))
    return (b"\x89PNG\r\n\x1a\n" + chunk(struct.pack(">4sII5B", b"IHDR", size, size, 8, 6, 0, 0, 0))
            + chunk(b"IDAT" + zlib.compress(rows)) + chunk(b"IEND"))


class Model:
    """A GLB of one mesh."""

    def __init__(self, skinned: bool = False) -> None:
        self.lists: dict[str, list[Any]] = {"nodes": [{"mesh": 0}], "scenes": [{"nodes": [0]}]}
        self.primitives: list[Keys] = []
        self.binary = b""
        self.skinned = skinned
        self.add("meshes", primitives=self.primitives)

    def add(self, kind: str, **keys: object) -> int:
        self.lists.setdefault(kind, []).append(keys)
        return len(self.lists[kind]) - 1

    def view(self, data: bytes) -> int:
        start = len(self.binary)
        self.binary += data + bytes(-len(data) % 4)
        return self.add("bufferViews", buffer=0, byteOffset=start, byteLength=len(data))

    def array(self, rows: list[Vector], code: str = "f") -> int:
        layout = struct.Struct(f"<{len(rows[0])}{code}")
        data = b"".join(layout.pack(*row) for row in rows)
        columns = list(zip(*layout.iter_unpack(data)))
        return self.add("accessors", bufferView=self.view(data), count=len(rows),
                        componentType={"f": 5126, "H": 5123}[code],
                        type={1: "SCALAR", 16: "MAT4"}.get(len(columns), f"VEC{len(columns)}"),
                        min=list(map(min, columns)), max=list(map(max, columns)))

    def material(self, paint: Sheet, size: int, alpha: str = "OPAQUE") -> int:
        image = self.add("images", bufferView=self.view(png(paint, size)), mimeType="image/png")
        sampler = self.add("samplers", wrapS=CLAMP if self.skinned else REPEAT)
        texture = {"index": self.add("textures", source=image, sampler=sampler)}
        return self.add("materials", alphaMode=alpha, doubleSided=True, pbrMetallicRoughness={
            "baseColorTexture": texture, "metallicFactor": 0, "roughnessFactor": 0.45})

    def sheet(self, place: Sheet, steps: int, material: int, repeats: float = 1) -> None:
        def normal(u: float, v: float) -> Vector:
            u, v = (1e-3 + 0.997 * t for t in (u, v))  # off the poles
            here, *ahead = place(u, v), place(u + 1e-3, v), place(u, v + 1e-3)
            return unit(cross(*(tuple(a - b for a, b in zip(p, here)) for p in ahead)))

        side = steps + 1
        grid = [(i % side / steps, i // side / steps) for i in range(side * side)]
        points = [place(u, v) for u, v in grid]
        arrays = {"POSITION": self.array(points), "NORMAL": self.array([normal(*p) for p in grid]),
                  "TEXCOORD_0": self.array([(repeats * u, repeats * v) for u, v in grid])}
        if self.skinned:
            spans = [divmod((0.007 - x) / SPACING, 1) for x, _, _ in points]
            arrays["JOINTS_0"] = self.array([(*range(int(j), int(j) + 3), 0)
                                             for j, _ in spans], "H")
            arrays["WEIGHTS_0"] = self.array([((1 - t)**2 / 2, 0.5 + t - t * t, t * t / 2, 0)
                                              for _, t in spans])
        corners: list[Vector] = [(i + i // steps + step,) for i in range(steps * steps)
                                 for step in (0, 1, side + 1, 0, side + 1, side)]
        self.primitives.append({"attributes": arrays, "indices": self.array(corners, "H"),
                                "material": material})

    def save(self, path: Path) -> None:
        text = json.dumps({"asset": {"version": "2.0"}, "scene": 0, **self.lists,
                           "buffers": [{"byteLength": len(self.binary)}]}).encode()
        chunks = b"".join(struct.pack("<I", len(data)) + name + data for name, data in (
            (b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", self.binary)))
        path.write_bytes(struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks)


def add_spine(model: Model) -> None:
    """A wave runs down it every two seconds, and grows towards the tail."""
    times = model.array([(key / 12,) for key in range(25)])
    joints = list(range(1, JOINTS + 3))
    for j in joints:
        model.add("nodes", translation=(-SPACING if j > 1 else SPACING, 0, 0),
                  **({"children": [j + 1]} if j < joints[-1] else {}))
    angles = [[0.014 * (j - 1) * sin(tau * key / 24 - 0.42 * j) for key in range(25)]
              for j in joints]
    model.add("animations", name="swim", samplers=[
        {"input": times, "output": model.array([(0, sin(a), 0, cos(a)) for a in keys])}
        for keys in angles], channels=[
        {"sampler": j - 1, "target": {"node": j, "path": "rotation"}} for j in joints])
    model.lists["nodes"][0]["skin"] = model.add(
        "skins", joints=joints, inverseBindMatrices=model.array(
            [(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, (j - 2) * SPACING, 0, 0, 1) for j in joints]))
    model.lists["scenes"][0]["nodes"].append(joints[0])


def on_body(u: float, v: float) -> Vector:
    """From the nose to the tail, and round from the belly."""
    girth = 0.72 * sqrt(u) * (1 - u)**0.9 + 0.05 * sin(pi * u**6) + 0.02 * u
    return (-BODY * u, -1.1 * girth * cos(tau * v), -girth * sin(tau * v))


def fin(root: Vector, spine: Vector, across: Vector, notch: float = 0) -> Sheet:
    """A rippled fan, whose rays run along u."""
    def place(u: float, v: float) -> Vector:
        reach = u * (1 - notch * exp(-40 * (v - 0.5)**2))
        along, aside = reach * cos(2 * v - 1), (0.15 + reach) * sin(2 * v - 1)
        x, y, z = (r + along * s + aside * a for r, s, a in zip(root, spine, across))
        return (x, y + 0.025 * u * sin(11 * v), z)
    return place


def koi(ground: Vector, patch: Vector, seed: float) -> Model:
    def skin(u: float, v: float) -> Vector:
        # Scales overlap, so a point belongs to the foremost one that covers it.
        x, y = 52 * u, 22 * v
        column, row = next((c, r) for c in range(floor(x) - 1, floor(x) + 2)
                           for r in [round(y - c / 2) + c / 2] if hypot((x - c) / 2, y - r) < 0.56)
        rim = hypot((x - column) / 2, y - row) / 0.56 * min(max(12 * (u - 0.17), 0), 1)
        s, t = mix((u, v), (column / 52, row / 22), 0.5 * (u > 0.2))
        blotch = sin(19 * s + seed + 1.4 * sin(13 * t + seed)) + 1.3 - 11 * abs(t - 0.5)
        ink = sin(31 * s + 3 * seed) * sin(27 * t + seed + 9 * s) - 0.72 - (s < 0.2)
        color = mix(mix(ground, patch, 8 * blotch + 0.3), (0.08, 0.07, 0.1), 14 * ink)
        eye = hypot(2.2 * (u - 0.075), abs(v - 0.5) - 0.165)
        color = mix(color, (0.75, 0.6, 0.25), 300 * (0.04 - eye))
        color = mix(color, (0, 0, 0), 300 * (0.03 - eye))
        return (*mix(color, (0.35, 0.2, 0.15), 0.3 * rim**5), 1)

    def web(u: float, v: float) -> Vector:
        ray = abs(sin(44 * v))**4
        edge = min(max(30 * (0.9 + 0.04 * ray - 0.3 * abs(2 * v - 1)**6 - u), 0), 1)
        return (*mix(patch, (1, 0.97, 0.92), 2.4 * u - 0.3), edge * (0.8 - 0.4 * u + 0.2 * ray))

    model = Model(skinned=True)
    model.sheet(on_body, 72, model.material(skin, 512))
    webbing = model.material(web, 128, "BLEND")
    model.sheet(fin((-2.3, 0, 0), (-1.1, 0, 0), (0, 0.3, 0.55), 0.35), 24, webbing)
    model.sheet(fin((-0.85, 0.25, 0), (-0.85, 0.22, 0), (0.1, 0.26, 0)), 16, webbing)
    for side in -1, 1:
        model.sheet(fin((-0.52, -0.1, 0.2 * side), (-0.45, 0, 0.62 * side),
                        (0.36 * side, 0.05 * side, 0.2)), 16, webbing)
        model.sheet(fin((-1.35, -0.1, 0.14 * side), (-0.4, 0, 0.27 * side), (0.1 * side, 0, 0.16)),
                    16, webbing)
    add_spine(model)
    return model


def flat(paint: Sheet, size: int, alpha: str, steps: int, repeats: float) -> Model:
    model = Model()
    model.sheet(lambda u, v: (2 * v - 1, 0, 2 * u - 1), steps, model.material(paint, size, alpha),
                repeats)
    return model


def tiles(u: float, v: float) -> Vector:
    (column, x), (row, y) = divmod(8 * u, 1), divmod(8 * v, 1)
    glaze = mix((0.1, 0.42, 0.55), (0.3, 0.72, 0.7), sin(column * 12.9 + row * row * 78.2)**2)
    return (*mix(glaze, (0.08, 0.24, 0.3), 20 * (max(abs(x - 0.5), abs(y - 0.5)) - 0.43)), 1)


def lily_pad(u: float, v: float) -> Vector:
    radius, angle = 2 * hypot(u - 0.5, v - 0.5), atan2(v - 0.5, u - 0.5)
    vein = exp(-(18 * radius * sin(7 * angle))**2 / 8) * (1 - radius)
    inside = radius < 0.95 + 0.015 * sin(9 * angle) and abs(angle) > 0.2 * radius
    green = mix((0.36, 0.66, 0.2), (0.12, 0.44, 0.16), radius)
    return (*mix(green, (0.7, 0.88, 0.4), vein), inside)


def pond() -> str:
    """Points of light dapple the floor, and negative ones under the fish are their shadows."""
    fish = [("kohaku", 0.3, 0.9, 12, 1.3, 0.5), ("ogon", -1.3, -1.5, 170, 0.95, 1.4),
            ("showa", 1.4, -1.3, 150, 1.05, 0.2)]
    lights: list[Keys] = [
        {"type": "directional", "direction": (0.4, -1, 0.25), "diffuse": (0.72, 0.68, 0.6),
         "specular": (1, 0.95, 0.85)},
        {"type": "directional", "direction": (-0.6, -0.1, -1), "diffuse": (0.1, 0.22, 0.3)}]
    objects: list[Keys] = []
    for name, x, z, turn, size, time in fish:
        objects.append({"mesh": f"{name}.glb", "time": time, "scale": size, "rotate": (0, turn, 0),
                        "translate": (x, 0, z), "lights": (0, 1)})
        for back in (size * i / 4 for i in range(1, 9)):
            place = (x + 0.3 - back * cos(radians(turn)), -0.7, z + 0.1 + back * sin(radians(turn)))
            lights.append({"type": "point", "position": place, "diffuse": (-1, -1, -1),
                           "attenuation": (0, 0, 40)})
    for i in range(400):
        radius, angle = 0.35 * sqrt(i), i * GOLDEN_ANGLE
        place = (radius * cos(angle), -0.85, radius * sin(angle))
        level = sin(1.3 * place[0] + 2 * sin(place[2]))**2 / (1 + radius**2 / 9)
        lights.append({"type": "point", "position": place, "range": 1.5, "attenuation": (0, 0, 40),
                       "diffuse": (level, level, 0.8 * level)})
    matte = {"specular": (0, 0, 0)}
    objects.append({"mesh": "floor.glb", "scale": 8, "translate": (0, -1, 0),
                    "material": {**matte, "diffuse": (0.62, 0.62, 0.62)}})
    for x, z, size in (4.4, 0.2, 0.7), (1.5, 1.75, 0.45), (-4.2, -1.3, 0.75), (-4.8, 0.2, 0.42):
        objects.append({"mesh": "pad.glb", "scale": size, "rotate": (0, 97 * x, 0),
                        "translate": (x, 0.6, z), "material": matte, "lights": (0, 1)})
    settings: Keys = {
        "camera": {"eye": (0, 10, 5.5), "target": (0, 0, 0.08), "fov": 23},
        "state": {"ambient": (0.3, 0.33, 0.36), "specular_enable": True, "normalize_normals": True,
                  "fog": {"mode": "linear", "start": 12, "end": 17.5, "radial": True}}}
    return scene_text("Koi in a tiled pond.", settings, lights, objects)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    white, red = (1, 0.98, 0.94), (0.98, 0.24, 0.06)
    koi(white, red, 0.4).save(folder / "kohaku.glb")
    koi((1, 0.78, 0.2), (1, 0.55, 0.08), 2).save(folder / "ogon.glb")
    koi((1, 0.36, 0.08), white, 4.1).save(folder / "showa.glb")
    flat(tiles, 256, "OPAQUE", 200, 6).save(folder / "floor.glb")
    flat(lily_pad, 256, "MASK", 1, 1).save(folder / "pad.glb")
    (folder / "pond.json").write_text(pond())


if __name__ == "__main__":
    main()
