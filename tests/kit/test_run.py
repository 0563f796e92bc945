"""The kit's `run`, among programs that pass, fail, crash and hang as they are told to."""
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TESTS = re.findall(r"^test_\S+", (ROOT / "scripts/kit/tests").read_text(), re.M)
# A child, which must not outlive its step either.
HANG = "trap '' TERM INT; sleep 600 & echo $! >\"$CALLS.child\"; wait"


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Run(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.kit = self.folder / "a kit: $x's [*]"
        self.results = self.folder / "the results: 'a'"
        shutil.copytree(ROOT / "scripts/kit", self.kit)
        for name in ("bin", "spare/libm.so.6", "spare/libabsent.so.1", "../tmp"):
            (self.kit / name).mkdir(parents=True)
        for name in ("vlit", *TESTS):
            shutil.copy(ROOT / "tests/kit/fake_program", self.kit / "bin" / name)
        (self.kit / "version").write_text("vlit 1.2.3\n")

    def start(self, *words, **variables):
        environment = {"PATH": os.environ["PATH"], "TMPDIR": str(self.folder / "tmp"),
                       "CALLS": str(self.folder / "calls"), **variables}
        return subprocess.Popen([self.kit / "run", *words], cwd=self.folder, env=environment,
                                text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def report(self, *words, status, **variables):
        run = self.start(*words, self.results.name, **variables)
        self.assertEqual(run.communicate() and run.returncode, status)
        self.assertLessEqual(len(list(self.results.iterdir())), 8)
        self.assertEqual(list((self.folder / "tmp").iterdir()), [])
        return (self.results / "report.md").read_text()

    def outcomes(self, report):
        return dict(re.findall(r"^\| `(\S+)` \| (.*?) \|", report, re.M))

    def calls(self):
        return [line.split("|") for line in (self.folder / "calls").read_text().splitlines()]

    def assert_child_ends(self):
        child = (self.folder / "calls.child").read_text().strip()
        deadline = time.monotonic() + 60
        while is_running(child) and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertFalse(is_running(child))

    def test_a_pass_names_the_device_and_leaves_the_kit_alone(self):
        before = sorted(self.kit.rglob("*"))
        report = self.report("--device", "Make, m", status=0)
        steps = ["device", "verify-validated", "verify", "bench", *TESTS]
        self.assertEqual(self.outcomes(report), dict.fromkeys(steps, "passed"))
        for text in ("**PASSED", "Make, model <1>\n", "Driver 1.2, Vulkan 1.3.0\n", "vlit 1.2.3",
                     "7 passed, 0 failed", "\n| one over the floor | 1.25 |\n"):
            self.assertIn(text, report)
        self.assertNotIn("software", report)
        self.assertEqual(sorted(self.kit.rglob("*")), before)
        self.assertEqual({call[4] for call in self.calls()}, {"Make, m"})
        self.assertEqual({call[0] for call in self.calls() if "--device Make, m " in call[1]},
                         {"device", "validated", "verify", "bench"})

    def test_only_missing_libraries_are_supplied(self):
        self.report("--quick", status=0, LD_LIBRARY_PATH="/own")
        self.assertEqual({call[2] for call in self.calls()}, {"lib:spare/libabsent.so.1:/own"})

    def test_software_passes_and_is_called_so(self):
        report = self.report("--quick", status=0, GPU_THROUGH="nothing")
        self.assertRegex(report, r"\*\*PASSED.*software driver, not a GPU")
        self.assertEqual(self.calls()[-1][3], "")

    def test_what_software_leaves_out_is_named(self):
        (self.kit / "tests").write_text(f"{TESTS[0]} 1 gpu\n{TESTS[1]} 1 full\n")
        report = self.report(status=0, GPU_THROUGH="nothing")
        self.assertEqual([step for step in self.outcomes(report) if step in TESTS], [TESTS[1]])
        self.assertIn(f"for time: {TESTS[0]}\n", report)

    def test_a_driver_without_a_manifest_is_found(self):
        report = self.report("--quick", status=0, GPU_THROUGH="nvidia/vulkan.json")
        self.assertIn("through nvidia/vulkan.json", report)
        self.assertEqual(self.calls()[-1][3], "nvidia/vulkan.json")

    def test_the_user_s_choice_of_driver_is_kept(self):
        self.report("--quick", status=0, GPU_THROUGH="nvidia/vulkan.json", VK_DRIVER_FILES="mine")
        self.assertEqual({call[3] for call in self.calls()}, {"mine"})

    def test_without_a_device_it_says_why(self):
        refuse = "echo 'vlit: error: no driver'; exit 3"
        report = self.report(status=1, IN_devices=refuse, IN_device=refuse)
        self.assertEqual(self.outcomes(report), {"device": "FAILED with status 3"})
        self.assertRegex(report, r"(?s)No Vulkan device could be opened.*vlit: error: no driver")

    def test_it_goes_on_past_each_kind_of_failure(self):
        self.results.mkdir()
        (self.results / "verify-validated.json").write_text("of an earlier run")
        (self.kit / "bin" / TESTS[2]).unlink()
        report = self.report(
            status=1, IN_device="kill -ABRT $$", IN_validated="echo '# last words'; kill -SEGV $$",
            IN_verify="yes 'FAIL  a' | head -c 5000000; exit 1", IN_bench="kill -KILL $$",
            **{f"IN_{TESTS[0]}": "exit 0", f"IN_{TESTS[1]}": "exit 255"})
        self.assertEqual(self.outcomes(report), {
            **dict.fromkeys(TESTS, "passed"), "device": "CRASHED with SIGABRT",
            "verify-validated": "CRASHED with SIGSEGV", "verify": "FAILED with status 1",
            "bench": "CRASHED with SIGKILL", TESTS[0]: "FAILED: no test ran",
            TESTS[1]: "FAILED with status 255", TESTS[2]: "FAILED with status 127"})
        self.assertIn("**FAILED: 7 of", report)
        self.assertIn("\n    # last words\n", report)
        self.assertLess(len(report), 10000)
        self.assertLess((self.results / "verify.log").stat().st_size, 1100000)
        self.assertFalse((self.results / "verify-validated.json").exists())

    def test_it_goes_on_past_a_hang(self):
        (self.kit / "tests").write_text(f"{TESTS[0]} 1 quick\n{TESTS[1]} 200 quick\n")
        report = self.report("--quick", "--seconds", "120", status=1, **{f"IN_{TESTS[0]}": HANG})
        outcomes = self.outcomes(report)
        self.assertEqual((outcomes[TESTS[0]], outcomes[TESTS[1]]),
                         ("TIMED OUT after 1 s", "passed"))
        self.assert_child_ends()

    def test_steps_without_time_are_no_pass(self):
        hangs = {f"IN_{step}": HANG for step in ("devices", "device", "validated", *TESTS)}
        outcomes = self.outcomes(self.report("--seconds", "2", status=1, **hangs))
        self.assertEqual(outcomes[TESTS[-1]], "NOT RUN: no time was left")

    def test_an_interrupted_run_ends_its_step_and_reports(self):
        run = self.start(self.results, IN_bench=HANG)
        child = self.folder / "calls.child"
        while run.poll() is None and not (child.exists() and child.read_text()):
            time.sleep(0.01)
        self.assertIn("**INCOMPLETE", (self.results / "report.md").read_text())
        run.send_signal(signal.SIGTERM)
        self.assertEqual(run.communicate() and run.returncode, 1)
        report = (self.results / "report.md").read_text()
        self.assertIn("interrupted in the step bench", report)
        self.assertEqual(self.outcomes(report)["verify"], "passed")
        self.assert_child_ends()

    def test_bad_arguments_are_refused(self):
        for words, text in (([], "name a folder"), (["a", "b"], "not two"), (["--fast"], "--fast"),
                            (["a", "--device"], "needs a value"), (["--seconds", "1m", "a"], "1m"),
                            (["--device", "CPU", "a"], "a Vulkan device")):
            run = self.start(*words)
            self.assertIn(text, run.communicate()[0])
            self.assertEqual(run.returncode, 2)
        self.assertFalse((self.folder / "a").exists())


if __name__ == "__main__":
    unittest.main()
