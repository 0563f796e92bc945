"""`vlit bench` as its users run it, and the arithmetic of its scripts. Nothing is timed."""

import dataclasses
import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "bench"))
import compare  # noqa: E402
import ratios  # noqa: E402
import versus  # noqa: E402
from results import read_results  # noqa: E402

VLIT = os.environ["VLIT_COMMAND"]
QUICK = ["--rounds", "1", "--time", "0"]
FEW_PIPELINES = ["--profile", "gpu"]  # on lavapipe they compile several times as fast
ONE = ["--workload", "one", "--mode", "resident", "--vertices", "300"]


class Bench(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.file = Path(folder.name) / "times.json"

    def bench(self, *words, status=0, device="cpu"):
        done = subprocess.run([VLIT, "bench", *QUICK, *words], capture_output=True, text=True,
                              env={**os.environ, "VLIT_DEVICE": device, "VLIT_VALIDATE": "1"})
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def rows(self, *words, device="cpu"):
        return json.loads(self.bench(*words, "--json", "-", device=device).stdout)["benchmarks"]

    def names(self, *words, device="cpu"):
        return [row["name"] for row in self.rows(*words, device=device)]

    def workloads(self):
        listed = re.search(r"--workload NAMES\s+(ambient.*?),\s+or\s", self.bench("--help").stdout,
                           re.DOTALL)
        return re.split(r",\s+", listed[1])


class Results(Bench):
    def test_json_is_google_benchmarks(self):
        text = self.bench("--workload", "eight", "--mode", "resident", "--vertices", "300",
                          "--json", self.file).stdout
        self.assertRegex(text, r"eight/cpu/resident +300 +8 +[\d.]+ [um]?s ")
        report = json.loads(self.file.read_text())
        self.assertLessEqual({"date", "num_cpus", "mhz_per_cpu", "caches", "library_build_type"},
                             report["context"].keys())
        (row,) = report["benchmarks"]
        self.assertEqual((row["name"], row["run_name"], row["run_type"], row["time_unit"]),
                         ("eight/cpu/resident", "eight/cpu/resident", "iteration", "ms"))
        self.assertAlmostEqual(row["vertices_per_second"] * row["real_time"] / 1e3, 300, 3)
        self.assertAlmostEqual(row["vertex_lights_per_second"] * row["real_time"] / 1e3, 2400, 2)
        self.assertEqual(row["compared"], 300 * (row["iterations"] + 1))
        self.assertTrue(0 < row["largest_error"] <= 1 / 255)
        self.assertLessEqual({"cpu_time", "plan_seconds", "upload_seconds", "dispatch_seconds",
                              "readback_seconds", "compile_seconds", "peak_process_bytes",
                              "on_edge"}, row.keys())

    def test_by_default_every_workload_runs_in_the_modes_that_suit_it(self):
        usual = [f"{workload}/cpu/{mode}"
                 for workload in ["ambient", "one", "eight", "eight-20.5", "many", "swarm"]
                 for mode in ["resident", "roundtrip", "stream"]]
        self.assertEqual(self.names("--vertices", "9"), [
            *usual, "batch/cpu/resident", "batch/cpu/roundtrip", "shuffled/cpu/resident",
            "port/cpu/resident", "port/cpu/roundtrip",
            "game/cpu/resident", "game/cpu/roundtrip", "game/cpu/calls", "tiny/cpu/resident",
            "tiny/cpu/roundtrip", "skinned/cpu/resident", "skinned/cpu/roundtrip",
            *(f"eight-{dialect}/cpu/{mode}" for dialect in ["opengl", "d3d9"]
              for mode in ["resident", "roundtrip", "stream"])])

    def test_the_manual_describes_every_workload(self):
        manual = (ROOT / "docs/benchmarks.md").read_text().split("## Workloads")[1]
        manual = manual.split("## Modes")[0]
        self.assertCountEqual(re.findall(r"^\| `(.*?)` ", manual, re.MULTILINE), self.workloads())

    def test_a_games_rate_counts_only_each_draws_own_lights(self):
        (row,) = self.rows("--workload", "tiny", "--mode", "calls", "--vertices", "9000")
        self.assertEqual(row["lights"], 200)
        self.assertAlmostEqual(row["vertex_lights_per_second"] / row["vertices_per_second"], 4.5,
                               delta=0.5)

    def test_a_large_job_is_only_streamed(self):
        (row,) = self.rows("--workload", "ambient", "--vertices", str(2**23 + 1))
        self.assertEqual((row["name"], row["vertices"]), ("ambient/cpu/stream", 2**23 + 1))

    def test_lists_multiply(self):
        rows = self.rows("--vertices", "1, 1e2", "--lights", "3", "--lights", "20,3",
                         "--mode", "STREAM", "--device", "CPU,reference,cpu")
        self.assertEqual([(row["name"], row["vertices"], row["lights"]) for row in rows],
                         [(f"many/{backend}/stream", vertices, lights) for vertices in [1, 100]
                          for lights in [3, 20] for backend in ["cpu", "reference"]])

    def test_what_cannot_run_is_said_and_left_out_of_the_json(self):
        done = self.bench("--workload", "one,batch", "--mode", "stream", "--vertices", "9",
                          "--json", "-")
        self.assertRegex(done.stderr, "batch/cpu/stream .* skipped: a stream has one draw")
        self.assertEqual(len(json.loads(done.stdout)["benchmarks"]), 1)

    def test_a_ratio_is_of_the_processor_times_in_its_race(self):
        done = self.bench("--ratios", "parts,lamps", "--vertices", "400", "--json", "-")
        report = json.loads(done.stdout)
        times = {(row["name"].split("/")[0], row["lights"]): row["processor_seconds"]
                 for row in report["benchmarks"]}
        wanted = [*(times[f"parts-{count}", 1024] / times["shuffled", 1024]
                    for count in [2, 10, 100]), times["lamps", 16] / times["lamps", 17]]
        self.assertEqual([row.get("must") for row in report["ratios"]], [3, 3, 3, None])
        for row, value in zip(report["ratios"], wanted):
            self.assertAlmostEqual(row["value"] / value, 1, 5)
            verdict = ("goal" if value <= row["goal"] else "" if "must" not in row
                       else "reached" if value <= row["must"] else "MISSED")
            self.assertRegex(done.stderr, rf"(?m)\| {row['label']} +\|.*\| {verdict} +\|$")

    def test_a_levels_rate_counts_only_what_is_in_view(self):
        (row,) = self.rows("--workload", "level", "--mode", "resident", "--vertices", "2000")
        self.assertEqual((row["frames"], row["late_pipelines"]), (300, 0))
        self.assertTrue(40 < row["vertices_per_second"] * row["real_time"] / 1e3 < 200)

    def test_bad_flags_are_named_and_leave_the_old_file(self):
        self.file.write_text("old")
        for words, message in [
            (["--workload", "one,eihgt"], "did you mean eight"),
            (["--mode", "fast"], "--mode has 'fast'"),
            (["--vertices", "0"], "from 1 to"),
            (["--vertices", "1,000,000"], "commas only between"),
            (["--vertices", "1e13"], "1000000000000"),
            (["--vertices", "5,"], "--vertices has ''"),
            (["--lights", "-3"], "--lights has '-3'"),
            (["--vertices", ",".join(map(str, range(1, 66)))], "more than 64"),
            (["--vertices", "1e12", "--mode", "resident"], "GiB"),
            (["--workload", "batch", "--mode", "stream"], "a stream has one draw"),
            (["--workload", "tiny", "--vertices", "1e12"], "a stream has one draw"),
            (["--workload", "skinned", "--mode", "stream"], "no weights"),
            (["--mode", "resident", "--record-only"], "--mode resident must execute"),
            (["--record-only", "--baselines"], "--baselines must execute"),
            (["--ratios", "prats"], "did you mean parts"),
            (["--ratios", "parts", "--lights", "3"], "drop --lights"),
            (["--ratios", "parts", "--vertices", "3,4"], "one number of --vertices"),
            (["--ratios", "level"], "no row for this device"),
            (["--device", "cpu,"], "empty name"),
            (["--baselines"], "Vulkan"),
            (["--threshold", "5"], "needs --compare"),
        ]:
            with self.subTest(words):
                self.assertIn(message, self.bench(*words, "--json", self.file, status=2).stderr)
                self.assertEqual(self.file.read_text(), "old")


class Earlier(Bench):
    def earlier(self, *rows, encoding="utf-8"):
        named = [{"name": "one/cpu/resident", **row} for row in rows]
        self.file.write_text(json.dumps({"benchmarks": named}), encoding=encoding)
        return [*ONE, "--compare", self.file]

    def test_a_faster_run_passes(self):
        self.bench(*self.earlier({"real_time": 1000, "time_unit": "s"}))

    def test_a_slower_run_fails_unless_the_threshold_allows_it(self):
        words = self.earlier({"real_time": 1, "time_unit": "ns"})
        done = self.bench(*words, status=1)
        self.assertIn("SLOWER", done.stdout)
        self.assertIn("1 of 1 benchmarks are more than 10% slower", done.stderr)
        self.bench(*words, "--threshold", "1e15")

    def test_sizes_pick_the_row(self):
        self.bench(*self.earlier({"real_time": 1, "time_unit": "ns", "vertices": 301},
                                 {"real_time": 1, "time_unit": "ns", "lights": 2},
                                 {"real_time": 1000, "time_unit": "s", "vertices": 300}))

    def test_it_reads_its_own_file_and_does_not_replace_it(self):
        self.bench(*ONE, "--json", self.file)
        done = self.bench(*ONE, "--compare", self.file, "--threshold", "1e15")
        self.assertRegex(done.stdout, r"one/cpu/resident .* ms -> ")
        done = self.bench(*ONE, "--compare", self.file, "--json", self.file, status=2)
        self.assertIn("also an input", done.stderr)

    def test_a_file_redirected_by_powershell_is_read(self):
        self.bench(*self.earlier({"real_time": 1, "time_unit": "ns"}, encoding="utf-16"), status=1)

    def test_a_comparison_with_nothing_is_an_error(self):
        for row, message in [
            ({"name": "two/cpu/resident", "real_time": 1, "time_unit": "s"}, "no benchmark of"),
            ({"error_occurred": True}, "no benchmark of"),
            ({"real_time": 0, "time_unit": "s"}, "benchmarks[0] needs"),
            ({"real_time": 1, "time_unit": "h"}, "benchmarks[0] needs"),
            ({"name": 3}, "has no name"),
        ]:
            with self.subTest(row):
                self.assertIn(message, self.bench(*self.earlier(row), status=2).stderr)
        for text in ["", "[]", "{", '{"benchmarks": []}']:
            self.file.write_text(text)
            self.assertIn("times.json", self.bench(*ONE, "--compare", self.file, status=2).stderr)


class Ratios(Bench):
    def setUp(self):
        super().setUp()
        (self.real,) = read_results(self.bench(*ONE, "--json", "-").stdout)

    def result(self, best, **fields):
        return dataclasses.replace(self.real, best=best, median=best, **fields)

    def test_ratios_are_judged_in_the_right_direction_and_only_when_asked(self):
        wanted = [ratios.Ratio("", "faster", "ours", "other", ratios.Target(2, 4)),
                  ratios.longer("", "longer", "other", "ours", 4, 2)]
        for other, verdicts in [(1.5, ["**missed**", "goal"]), (3, ["reached", "reached"]),
                                (5, ["goal", "**missed**"])]:
            race = {"ours": self.result(1), "other": self.result(other)}
            section = compare.ratio_table(wanted, race, targets=True)
            cells = [line.strip("| ").split(" | ") for line in section.markdown.splitlines()[2:]]
            self.assertEqual([row[3] for row in cells], [f"{other:.2f}x"] * 2)
            self.assertEqual([row[-1] for row in cells], verdicts)
            self.assertEqual(section.failed, "**missed**" in verdicts)

            manual = compare.ratio_table(wanted, race, targets=False)
            self.assertNotRegex(manual.markdown, "reach|goal|missed")
            self.assertFalse(manual.failed)

    def test_wrong_colours_give_no_ratio_and_always_fail(self):
        wanted = [ratios.longer("", "row", "ours", "other")]
        section = compare.ratio_table(wanted, {"other": self.result(1)}, targets=False)
        self.assertIn("| row | **wrong colours or failure** |", section.markdown)
        self.assertTrue(section.failed)

    def test_opengl_is_named_by_the_renderer_that_answered(self):
        wanted = [ratios.faster("", "`one`", "one/vulkan/mesh", "opengl")]
        race = {"one/vulkan/mesh": self.result(1),
                "one/opengl/resident": self.result(2, device_name="Radeon RX 6800 (navi21)")}
        self.assertIn("| `one` against OpenGL on Radeon RX 6800 |",
                      compare.ratio_table(wanted, race, targets=False).markdown)

    def test_vulkan_and_its_peers_leave_their_colours_in_the_same_place(self):
        for ratio in [*ratios.RATIOS, *ratios.NEWER_MESA]:
            if "/vulkan" in ratio.ours and re.search("/(opengl|plain|floor)", ratio.other):
                self.assertRegex(ratio.ours, "/(mesh|buffer)$")

    def test_a_ports_routes_are_set_against_the_floor(self):
        race = {route.name: self.result(3, host=0.5) for route in ratios.PORT_ROUTES}
        race["port/floor/pass"] = self.result(2, host=0.25)
        section = compare.port_table(race, targets=True)
        self.assertIn("| 500 ms | 2.00x | 3.00 s | 1.50x |", section.markdown)
        self.assertFalse(section.failed)
        race["port/cpu/pass"] = self.result(3, host=1.6)
        self.assertTrue(compare.port_table(race, targets=True).failed)
        self.assertFalse(compare.port_table(race, targets=False).failed)

    def test_the_shapes_are_judged_by_the_commands_limits(self):
        report = json.loads(self.bench(*ONE, "--json", "-").stdout)
        for value, failed in [(0, False), (1, True)]:
            report["ratios"] = [{"label": "late", "unit": "", "value": value, "must": 0, "goal": 0},
                                {"label": "unmeasured", "unit": "x"}]
            section = compare.shape_table(json.dumps(report), targets=True)
            self.assertIn(f"| late | {value} |", section.markdown)
            self.assertNotIn("unmeasured", section.markdown)
            self.assertEqual(section.failed, failed)

    def test_a_recording_counts_only_if_its_job_was_verified_elsewhere(self):
        recorded = {each.name: self.result(6, copy=2, dispatches=24, device_bytes=64 << 20)
                    for each in ratios.RECORDINGS}
        verified = {compare.executed(name): self.real for name in recorded}
        section = compare.recording_table(recorded, verified, targets=True)
        self.assertIn("| 3.00x | 24 | 64 MiB |", section.markdown)
        self.assertFalse(section.failed)
        for change in [{"copy": 0.7}, {"dispatches": 25}, {"device_bytes": 65 << 20}]:
            worse = {name: dataclasses.replace(each, **change) for name, each in recorded.items()}
            self.assertTrue(compare.recording_table(worse, verified, targets=True).failed)
        del verified["tiny/vulkan/buffer"]
        self.assertTrue(compare.recording_table(recorded, verified, targets=False).failed)

    def test_a_long_stream_must_keep_its_rate_and_its_memory(self):
        short = {"a": self.result(1, vertices=10**7)}
        for seconds, mebibytes, failed in [(120, 511, False), (130, 511, True), (90, 513, True)]:
            long = {"a": self.result(seconds, vertices=10**9, peak_bytes=mebibytes << 20)}
            self.assertEqual(compare.stream_table(["a"], short, long, targets=True).failed, failed)

    def test_two_builds_are_compared_by_their_best_turns(self):
        old, new = {}, {}
        versus.keep_best(old, [self.result(1, name=name) for name in ["same", "slow", "gone"]])
        versus.keep_best(new, [self.result(1.05, name="same"), self.result(1.3, name="slow")])
        versus.keep_best(new, [self.result(2, name="same"), self.result(1.2, name="slow")])
        markdown, slower = versus.change_table(old, new, 10)
        self.assertEqual(slower, 2)
        self.assertRegex(markdown, r"`same`.* \+5% \|  \|\n.*`slow`.* \+20% \| \*\*slower")

    def test_versus_runs_two_commands(self):
        done = subprocess.run(
            [sys.executable, "-B", versus.__file__, VLIT, VLIT, "--device=cpu", "--vertices=50",
             "--workload=batch", "--turns=1", "--threshold=1e15"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"`batch/cpu/resident` .*%.*\n.*`batch/cpu/roundtrip` ")


class Vulkan(Bench):
    def test_every_mode_and_baseline_is_verified(self):
        names = self.names("--workload", "eight", "--vertices", "1000", "--baselines", "--all",
                           "--mode", "resident,roundtrip,calls,stream,record,mesh,buffer",
                           "--no-prepare", device="vulkan")
        self.assertEqual(names, [
            "eight/vulkan/resident", "eight/vulkan/roundtrip", "eight/vulkan/calls",
            "eight/vulkan/stream", "eight/vulkan/record", "eight/vulkan/mesh",
            "eight/vulkan/buffer", "eight/plain/resident", "eight/floor/resident"])

    def test_every_workload_is_lit_in_a_buffer_with_the_hosts_part_counted(self):
        workloads = [name for name in self.workloads() if not name.startswith("level")]
        rows = self.rows("--workload", ",".join(workloads), "--mode", "buffer", "--vertices", "300",
                         "--lights", "200", "--all", "--no-prepare", *FEW_PIPELINES,
                         device="vulkan")
        self.assertEqual([row["name"] for row in rows],
                         [f"{workload}/vulkan/buffer" for workload in workloads])
        for row in rows:
            self.assertGreaterEqual(row["compared"], 300)
            self.assertTrue(0 < row["host_seconds"] < row["real_time"] / 1e3)
            self.assertGreater(row["copy_seconds"], 0)

    def test_a_walk_counts_what_it_compiles(self):
        words = ["--workload", "level-own", "--vertices", "100", *FEW_PIPELINES, "--mode"]
        (prepared,) = self.rows(*words, "buffers", device="vulkan")
        (unprepared,) = self.rows(*words, "mesh", "--no-prepare", device="vulkan")
        self.assertEqual(prepared["late_pipelines"], 0)
        self.assertEqual(unprepared["late_pipelines"], unprepared["pipelines"])
        self.assertTrue(1 <= unprepared["compiling_frames"] <= unprepared["late_pipelines"])

    def test_a_port_is_drawn_by_every_route(self):
        rows = self.rows("--workload", "port", "--mode", "pass,packed-pass", "--vertices", "2000",
                         "--baselines", "--all", *FEW_PIPELINES, device="vulkan")
        self.assertEqual([row["name"] for row in rows],
                         ["port/vulkan/pass", "port/vulkan/packed-pass", "port/floor/pass",
                          "port/shader/pass", "port/cpu/pass"])
        for row in rows:
            self.assertGreater(row["compared"], 2000)
            self.assertTrue(0 < row["host_seconds"] < row["cpu_time"] / 1e3)

    def test_draws_that_each_change_their_lights_can_be_drawn_too(self):
        names = self.names("--workload", "one,tiny", "--mode", "pass", "--vertices", "200", "--all",
                           "--no-prepare", *FEW_PIPELINES, device="vulkan")
        self.assertEqual(names, ["tiny/vulkan/pass"])

    def test_invocations_are_summed_over_a_frames_calls(self):
        (row,) = self.rows("--workload", "jobs", "--mode", "buffer", "--vertices", "50", "--lights",
                           "2", "--profile", "gpu", "--no-prepare", device="vulkan")
        self.assertEqual((row["vertices_lit"], row["dispatches"]), (50, 50))
        self.assertEqual(row["invocations"] % 50, 0)

    def test_recording_alone_says_that_nothing_was_verified(self):
        done = self.bench("--workload", "one", "--vertices", "300", "--record-only", "--json", "-",
                          device="vulkan")
        rows = json.loads(done.stdout)["benchmarks"]
        self.assertEqual([row["name"] for row in rows],
                         ["one/unexecuted/record", "one/unexecuted/buffer"])
        for row in rows:
            self.assertRegex(done.stderr, f"{row['name']} +NOT VERIFIED")
            self.assertEqual(row["compared"], 0)
            self.assertGreater(row["dispatches"], 0)
            self.assertNotIn("vertices_per_second", row)

    def test_other_backends_say_why_they_have_no_buffers(self):
        for words in [["--mode", "buffer"], ["--record-only"]]:
            self.assertIn("only Vulkan", self.bench(*words, "--vertices", "9", status=2).stderr)

    def test_the_plain_shader_lights_the_other_workloads(self):
        names = self.names("--workload", "ambient,many", "--vertices", "257", "--baselines",
                           "--mode", "resident", device="vulkan")
        self.assertLessEqual({"ambient/plain/resident", "many/plain/resident"}, set(names))

    def test_recording_is_reported_for_each_draw(self):
        (row,) = self.rows("--workload", "batch", "--mode", "record", "--vertices", "200",
                           device="vulkan")
        self.assertEqual(row["draws"], 200)
        self.assertAlmostEqual(row["seconds_per_draw"] * 200e3 / row["real_time"], 1, 5)
        self.assertNotIn("vertices_per_second", row)


if __name__ == "__main__":
    unittest.main()
