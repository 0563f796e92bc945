"""The JSON Schema agrees with the reader, the examples and the manual."""
import copy
import json
import re

import jsonschema
from harness import OBJ, ROOT, ReaderTest

SCHEMA = json.loads((ROOT / "cli/scene/scene.schema.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
MANUAL = (ROOT / "docs/scenes.md").read_text()
BASE = {"camera": {}, "state": {"fog": {}}, "material": {}, "lights": [{"type": "point"}],
        "objects": [{"vertices": [{"position": [0, 0, 1]}]}]}
PLACES = {None: (), "camera": ("camera",), "state": ("state",), "fog": ("state", "fog"),
          "material": ("material",), "light": ("lights", 0), "object": ("objects", 0),
          "vertex": ("objects", 0, "vertices", 0)}


def changed(place, keys):
    scene = target = copy.deepcopy(BASE)
    for step in place:
        target = target[step]
    target.update(keys)
    return scene


def definition(name):
    return SCHEMA["$defs"][name] if name else SCHEMA


class Schema(ReaderTest):
    def agree(self, scene, valid):
        with self.subTest(scene):
            self.assertEqual(VALIDATOR.is_valid(scene), valid)
            self.assertEqual(self.light("s.json", scene).returncode, 0 if valid else 2)

    def test_only_opengl_takes_a_light_without_a_direction(self):
        scene = changed(PLACES["light"], {"type": "directional", "direction": [0, 0, 0]})
        self.agree(scene, False)
        self.agree({**scene, "dialect": "opengl"}, True)

    def test_it_is_a_schema(self):
        jsonschema.Draft202012Validator.check_schema(SCHEMA)

    def test_the_examples_and_the_manual_follow_it(self):
        examples = sorted((ROOT / "examples/scenes").glob("*.json"))
        self.assertTrue(examples)
        for path in examples:
            with self.subTest(path.name):
                VALIDATOR.validate(json.loads(re.sub(r"(?m)(^|\s)//.*", "", path.read_text())))
        self.write("bunny.obj", OBJ)
        for text in re.findall(r"```json\n(.*?)```", MANUAL, re.S):
            self.agree(json.loads(text), True)

    def test_it_has_the_keys_that_the_reader_lists(self):
        for name, place in PLACES.items():
            with self.subTest(name):
                message = self.light("s.json", changed(place, {"q" * 30: 1})).stderr
                listed = set(re.split(", | and ", message.split("keys here are ")[1].strip()))
                listed -= {"attenuation0", "attenuation1", "attenuation2"}  # Direct3D's spelling
                self.assertEqual(listed, set(definition(name)["properties"]))
                for key in listed:
                    self.assertIn(f"`{key}`", MANUAL)

    def test_the_reader_takes_each_of_its_choices(self):
        for dialect in SCHEMA["properties"]["dialect"]["enum"]:
            self.agree(changed((), {"dialect": dialect}), True)
        for kind in definition("light")["properties"]["type"]["enum"]:
            self.agree(changed(PLACES["light"], {"type": kind, "phi": 1}), True)
        for mode in definition("fog")["properties"]["mode"]["enum"]:
            self.agree(changed(PLACES["fog"], {"mode": mode}), True)
        for source in definition("source")["enum"]:
            self.agree(changed(PLACES["state"], {"ambient_source": source}), True)
        for shape in definition("object")["properties"]["shape"]["enum"]:
            self.agree({"objects": [{"shape": shape, "segments": 5}]}, True)

    def test_both_refuse_a_value_of_the_wrong_kind(self):
        for name, place in PLACES.items():
            for key in set(definition(name)["properties"]) - {"$schema"}:
                self.agree(changed(place, {key: [{"wrong": 1}]}), False)

    def test_both_have_the_same_rules(self):
        light, item = PLACES["light"], PLACES["object"]
        for place, keys, valid in [
            ((), {"version": 2}, False), ((), {"view": [0] * 16}, False),
            ((), {"objects": []}, False), ((), {"$schema": "scene.schema.json"}, True),
            (light, {"type": "spot"}, False), (light, {"type": "spot", "enabled": False}, True),
            (light, {"range": -1}, False), (light, {"type": "directional", "range": -1}, True),
            (light, {"attenuation": [1, -1, 0]}, False), (light, {"color": "#fff"}, False),
            ((), {"dialect": "d3d6", "lights": [
                {"type": "point", "color": "#fff", "attenuation": [1, -1, 0]}]}, True),
            (light, {"type": "directional", "direction": [0, 0, 0]}, False),
            (light, {"diffuse": "#11223344"}, False), (light, {"diffuse": [1, 1]}, False),
            (item, {"shape": "cube"}, False), (item, {"segments": 8}, False),
            (item, {"world": [[1, 0, 0, 0]] * 4}, True), (item, {"scale": 2}, True),
            (item, {"world": [0] * 16, "translate": [0, 0, 0]}, False),
            ((), {"objects": [{"shape": "torus", "segments": 4}]}, False),
            (item, {"tween": 1}, False), (PLACES["vertex"], {"position2": [0, 0, 0]}, False),
            (PLACES["vertex"], {"indices": [0]}, False), (item, {"blend": {}}, False),
            (item, {"time": 1}, False), ((), {"time": 1, "animation": 0}, True),
            ((), {"file_light_scale": 0}, False),
            (PLACES["camera"], {"fov": 180}, False),
        ]:
            self.agree(changed(place, keys), valid)
