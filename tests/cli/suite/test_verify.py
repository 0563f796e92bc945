"""`vlit verify`: verdicts, sampling, reports, and the picture of errors."""
import json
import os
import xml.etree.ElementTree as xml

from harness import ENGINE, SQUARE, CommandTest, lit_scene, needs_vulkan, vertex


class Verify(CommandTest):
    def report(self, *words, status=0):
        return json.loads(self.vlit("verify", *words, "--json", "-", status=status).stdout)

    def test_a_pass_gives_the_counts_and_the_worst_vertex(self):
        text = self.vlit("verify", self.write("a.json", lit_scene()), "--device", "cpu").stdout
        self.assertIn("PASS  a.json: 1 of 1 vertices compared, 0 wrong, 0 on an edge\n", text)
        self.assertIn("object 0, vertex 0: diffuse.r is 0.74902, the reference 0.75 ", text)

    def test_one_wrong_colour_fails_in_every_format(self):
        scene = self.write("a.json", lit_scene(objects=[{"vertices": [vertex()] * 5}] * 2))
        for name in ("bgra8", "rgba8", "half", "float"):
            self.assertTrue(self.report(scene, "--color-format", name)["passed"])
            report = self.report(scene, "--color-format", name, "--spoil", 1, status=1)
            check, = report["checks"]
            worst = check["worst"]
            self.assertEqual((report["passed"], check["status"], check["wrong"], worst["channel"]),
                             (False, "failed", 1, "diffuse.g"))
            self.assertEqual((worst["actual"]["diffuse"][1], worst["expected"]["diffuse"][1]),
                             (1, 0))

    def test_the_worst_vertex_is_numbered_as_in_the_csv(self):
        """Only the last part of the last object is without green, so a spoiled 1 is worst there."""
        self.write("two.mtl", "newmtl a\nKe 0 0.4 0\nnewmtl b\nKe 0.5 0 0\n")
        self.write("two.obj", "mtllib two.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n"
                              "usemtl a\nf 1 2 3\nusemtl b\nf 3 2 1\n")
        scene = self.write("a.json", {"version": 1, "objects": [
            {"vertices": [vertex()], "material": {"emissive": [0, 0.4, 0]}}, {"mesh": "two.obj"}]})
        worst = self.report(scene, "--spoil", 7, status=1)["checks"][0]["worst"]
        self.assertEqual(worst["object"], 1)
        self.assertIn(worst["vertex"], (3, 4, 5))

    def test_a_posed_part_s_positions_and_normals_are_compared(self):
        posed = {"tween": 0.3, "rotate": [10, 20, 30],
                 "vertices": [vertex(position2=[1, 0, 1], normal2=[1, 0, 0])] * 4}
        scene = self.write("a.json", lit_scene(objects=[posed]))
        check, = self.report(scene)["checks"]
        self.assertEqual((check["wrong_positions"], check["wrong_normals"]), (0, 0))
        self.assertTrue(0 < check["largest_normal_share"] <= 1)
        run = self.vlit("verify", scene, "--spoil", 2, "--json", "r.json", "--junit", "r.xml",
                        status=1)
        check, = json.loads(self.read("r.json"))["checks"]
        self.assertEqual([check[key] for key in ("wrong", "wrong_positions", "wrong_normals")],
                         [2, 2, 2])
        self.assertGreater(check["largest_position_share"], 1)
        failure = xml.parse(self.folder / "r.xml").find(".//failure")
        for text in (run.stdout, failure.get("message")):
            self.assertIn("2 wrong positions and 2 wrong normals", text)

    def test_a_large_job_is_sampled_and_says_so(self):
        lights = [{"type": "point", "diffuse": [1, 1, 1], "range": 1}] * 2000
        scene = self.write("a.json", lit_scene(objects=[{"mesh": str(ENGINE)}], lights=lights))
        run = self.vlit("verify", scene, "--device", "cpu", "--json", "a.report")
        check, = json.loads(self.read("a.report"))["checks"]
        self.assertIn(check["compared"], range(1, check["vertices"]))
        self.assertIn(f"{check['compared']} of {check['vertices']} vertices compared", run.stdout)
        self.assertIn("--all", run.stdout)

    def test_reports_hold_each_outcome_and_the_device(self):
        name = os.fsdecode(b"<a>&\"'\x1b[31m\n\xff\xc3\xa9\xe2\x80\xae.json")
        shown = "<a>&\"'\\x1b[31m\\x0a\\xffé\\xe2\\x80\\xae.json"
        run = self.vlit("verify", "none" + name, self.write(name, lit_scene()), "--spoil", 1,
                        "--device", "cpu", "--junit", "r.xml", "--json", "r.json", status=2)
        self.assertIn(f"FAIL  {shown}:", run.stdout)
        self.assertRegex(run.stderr, r"\Avlit: error: none<a>.*No such file or directory\n\Z")
        report = json.loads(self.read("r.json"))
        self.assertEqual([(check["name"], check["status"]) for check in report["checks"]],
                         [("none" + shown, "error"), (shown, "failed")])
        suite = xml.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")],
                         ["2", "1", "1"])
        self.assertEqual([(case.get("name"), case[0].tag) for case in suite.iter("testcase")],
                         [("none" + shown, "error"), (shown, "failure")])
        properties = {item.get("name"): item.get("value") for item in suite.iter("property")}
        self.assertEqual(properties["backend"], "cpu")
        self.assertEqual((properties["device"], properties["driver"]),
                         (report["device"]["name"], report["device"]["driver"]))
        self.assertTrue(properties["device"] and properties["driver"])

    def test_reports_are_left_alone_if_nothing_was_checked(self):
        self.write("r.xml", "old")
        self.refused(["verify", self.write("bad.json", "{"), "--junit", "r.xml"], "bad.json")
        self.assertEqual((self.read("r.xml"), self.files()), ("old", ["bad.json", "r.xml"]))

    def test_flags_that_would_do_nothing_are_refused(self):
        self.refused(["verify", "--ambient", "1,1,1"], "--ambient needs an INPUT")
        self.refused(["verify", "--error-image", "a.png"], "--error-image needs an INPUT")
        self.refused(["verify", "a.obj", "--only", "fog"], "--only is for the suite")
        self.refused(["verify", "--only", "nothing"], "no case")
        self.refused(["verify", "--json", "r", "--junit", "r"], "both name r")
        self.assertEqual(self.files(), [])

    def test_every_case_of_the_suite_can_fail(self):
        checks = self.report("--device", "cpu", "--spoil", 9, status=1)["checks"]
        self.assertEqual([check["name"] for check in checks if check["status"] != "failed"],
                         ["counts/0"])
        self.assertTrue(all(check["compared"] == check["vertices"] for check in checks))

    def test_vulkan_s_own_cases_are_refused_elsewhere(self):
        self.refused(["verify", "--only", "paths/", "--device", "cpu"], "need Vulkan")

    @needs_vulkan
    def test_a_recorded_case_can_fail(self):
        check, = self.report("--only", "paths/buffers/small-draws", "--device", "vulkan",
                             "--spoil", 3, status=1)["checks"]
        self.assertEqual((check["status"], check["wrong"]), ("failed", 3))

    @needs_vulkan
    def test_a_case_that_the_device_cannot_run_is_no_pass(self):
        words = ["verify", "--device", "vulkan", "--no-device-address", "--only"]
        self.refused(words + ["paths/addresses/"], "none of these cases", status=3)
        run = self.vlit(*words, "s/small-draws", "--json", "r.json", "--junit", "r.xml")
        self.assertIn("2 passed, 0 failed, 1 skipped;", run.stdout)
        report = json.loads(self.read("r.json"))
        self.assertEqual([check["status"] for check in report["checks"]], ["passed"] * 2)
        self.assertEqual([case["name"] for case in report["skipped"]],
                         ["paths/addresses/small-draws"])
        suite = xml.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual((suite.get("skipped"), len(suite.findall("testcase/skipped"))), ("1", 1))

    @needs_vulkan
    def test_real_meshes_on_vulkan(self):
        report = self.report(self.write("square.obj", SQUARE), ENGINE, "--all", "-d", "vulkan")
        self.assertEqual(report["device"]["backend"], "vulkan")
        self.assertRegex(report["device"]["vulkan"], r"^1\.\d+\.\d+$")
        self.assertEqual([check["compared"] for check in report["checks"]],
                         [check["vertices"] for check in report["checks"]])

    @needs_vulkan
    def test_errors_are_drawn_only_if_there_are_any(self):
        words = ["verify", self.write("square.obj", SQUARE), "--error-image", "errors.png"]
        self.vlit(*words)
        self.assertEqual(self.files(), ["square.obj"])
        self.refused(words + ["--spoil", 1], "errors.png shows", status=1)
        self.assertEqual((self.folder / "errors.png").read_bytes()[:4], b"\x89PNG")
