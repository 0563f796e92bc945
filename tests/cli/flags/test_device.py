"""Choosing a device."""
import re
import signal
import time
from pathlib import Path

from harness import CommandTest, lit_scene, needs_vulkan


class Devices(CommandTest):
    def used(self, *flags, **options):
        scene = self.write("scene.json", lit_scene())
        return self.vlit("verify", scene, *flags, **options).stdout.split(":")[0]

    def test_the_flag_wins_over_the_variable(self):
        self.assertEqual(self.used(env={"VLIT_DEVICE": "cpu"}), "cpu")
        self.assertEqual(self.used("--device", "Reference", env={"VLIT_DEVICE": "cpu"}),
                         "reference")

    def test_auto_says_what_it_picked(self):
        run = self.vlit("light", self.write("scene.json", lit_scene()), "-o", "-", "-d", "auto")
        self.assertRegex(run.stderr, "auto picked (cpu|vulkan): ")

    @needs_vulkan
    def test_vulkan_is_the_default(self):
        self.assertEqual(self.used(env={"VLIT_DEVICE": None}), "vulkan")

    @needs_vulkan
    def test_what_is_listed_can_be_named(self):
        listing = self.vlit("devices").stdout
        index, name = re.search(r"^(\d+) +(\S+).*\[default\]$", listing, re.M).groups()
        self.assertRegex(listing, r"(?m)^cpu .*\n.*\nreference ")
        self.assertEqual(self.used("--device", index), "vulkan")
        self.assertEqual(self.used("--device", name), "vulkan")
        self.refused(["verify", "--device", "no such card"], "no such card", status=3)

    def assert_missing(self, env, package):
        scene = self.write("scene.json", lit_scene())
        self.write("out.csv", "old")
        for words in (["light", scene, "-o", "out.csv", "-d", "vulkan"],
                      ["verify", "-d", "vulkan", "--json", "out.csv"], ["devices"]):
            self.refused(words, package, status=3, env=env)
        self.assertEqual(self.read("out.csv"), "old")
        self.assertEqual(self.used("--device", "auto", env=env), "cpu")

    @needs_vulkan
    def test_no_driver_names_the_package(self):
        nothing = str(self.folder / "none.json")
        self.assert_missing({"VK_ICD_FILENAMES": nothing, "VK_DRIVER_FILES": nothing},
                            "mesa-vulkan-drivers")

    @needs_vulkan
    def test_no_loader_names_the_package(self):
        self.write("libvulkan.so.1", "")
        self.write("libvulkan.so", "")
        self.assert_missing({"LD_LIBRARY_PATH": str(self.folder)}, "libvulkan1")

    @needs_vulkan
    def test_a_validation_message_fails_the_run(self):
        """The layer's best-practice checks always find something to say, if only of themselves."""
        env = {"VK_LAYER_ENABLES": "VK_VALIDATION_FEATURE_ENABLE_BEST_PRACTICES_EXT"}
        words = ["light", self.write("scene.json", lit_scene()), "-o", "out.csv", "-d", "vulkan"]
        self.refused(words, "validation: ", status=3, env=env)
        self.refused(words + ["--validate"], status=3, env={**env, "VLIT_VALIDATE": None})
        self.assertEqual(self.files(), ["scene.json"])
        self.vlit(*words, env={**env, "VLIT_VALIDATE": "0"})
        suite = ["verify", "--only", "counts/0", "-d", "vulkan", "--junit", "-"]
        self.assertIn("<error", self.refused(suite, status=3, env=env).stdout)


@needs_vulkan
class Timeouts(CommandTest):
    def slow_run(self, *flags):
        """A thousand million pairs of a vertex and a light, which take lavapipe seconds."""
        light = {"type": "directional", "diffuse": [1e-4] * 3, "direction": [0, -1, 0]}
        scene = lit_scene(lights=[light] * 16384, objects=[{"shape": "plane", "segments": 255}])
        return ["light", self.write("slow.json", scene), "-o", "out.ply", "-d", "vulkan", *flags]

    def test_a_real_timeout_exits_with_3(self):
        self.write("out.ply", "old")
        for flags in ([], ["--no-host-import"]):
            self.refused(self.slow_run("--timeout", "1e-6", *flags), "timed out", status=3)
        self.assertEqual(self.read("out.ply"), "old")

    def test_a_run_that_was_stopped_for_longer_resumes(self):
        process = self.start(*self.slow_run("--timeout", 6, "-v", "--limit",
                                            "work_per_submission=16777216"),
                             env={"GALLIVM_PERF": "nopt"})
        while (line := process.stderr.readline()) and "using" not in line:
            pass
        # The main thread sleeps only while it waits for the device.
        status, asleep = Path(f"/proc/{process.pid}/status"), 0
        while asleep < 5 and process.poll() is None:
            time.sleep(0.01)
            asleep = asleep + 1 if "State:\tS" in status.read_text() else 0
        process.send_signal(signal.SIGSTOP)
        time.sleep(6.5)
        process.send_signal(signal.SIGCONT)
        errors = process.communicate(timeout=300)[1]
        self.assertEqual(process.returncode, 0, errors)
        self.assertIn("out.ply", self.files())
