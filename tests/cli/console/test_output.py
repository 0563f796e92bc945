"""Output files under failure and interruption, and the terminal."""
import os
import pty
import resource
import signal
import stat
import time

from harness import ENGINE, SQUARE, CommandTest, lit_scene


class Files(CommandTest):
    def setUp(self):
        super().setUp()
        self.light = ["light", self.write("scene.json", lit_scene(objects=[{"shape": "sphere"}]))]

    def mode(self, name):
        return stat.S_IMODE((self.folder / name).stat().st_mode)

    def test_bad_input_leaves_the_old_file(self):
        self.write("out.csv", "old")
        self.refused(["light", self.write("scene.json", "{]"), "-o", "out.csv"], "scene.json")
        self.assertEqual((self.read("out.csv"), self.files()), ("old", ["out.csv", "scene.json"]))

    def test_a_write_that_fails_half_way_leaves_the_old_file(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1024, 1024))  # what libomp needs to start

        verify = ["verify"] + ["scene.json"] * 10
        for words, name in [(self.light + ["-o"], "out.csv"), (self.light + ["-o"], "out.ply"),
                            (self.light + ["-o"], "out.glb"), (verify + ["--json"], "out.json"),
                            (verify + ["--junit"], "out.xml")]:
            self.write(name, "old")
            before = self.files()
            self.refused(words + [name], f"cannot write {name}: File too large", preexec_fn=limit)
            self.assertEqual((self.read(name), self.files()), ("old", before))

    def test_a_full_disk(self):
        self.refused(self.light + ["-o", "/dev/full"], "No space left")
        with open("/dev/full", "w") as full:
            for words in (self.light + ["-o", "-"], ["--help"], ["verify", "scene.json"],
                          ["explain", "scene.json", "--vertex", 0]):
                self.refused(words, "cannot write standard output: No space left", stdout=full)

    def test_a_closed_pipe_fails_quietly(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertEqual(self.refused(self.light + ["-o", "-"], stdout=writer).stderr, "")

    def test_a_wrong_place_is_named(self):
        (self.folder / "folder").mkdir()
        os.symlink("loop", self.folder / "loop")
        self.refused(self.light + ["-o", "none/out.csv"], "none/out.csv: No such file")
        self.refused(self.light + ["-o", "folder"], "Is a directory")
        self.refused(self.light + ["-o", "loop"], "symbolic links")

    def test_an_input_is_never_overwritten(self):
        self.write("square.obj", SQUARE)
        self.vlit("light", "square.obj", "-o", "mesh.ply")
        self.write("scene.json", lit_scene(objects=[{"mesh": "mesh.ply"}]))
        self.refused(["light", "mesh.ply", "-o", "./mesh.ply"], "also an input")
        self.refused(self.light + ["-o", "mesh.ply"], "also an input")
        self.refused(["verify", "--json", "scene.json", "scene.json"], "also an input")

    def test_no_file_that_a_mesh_names_is_replaced(self):
        self.write("wood.png", "a texture")
        self.write("wood.mtl", "newmtl m\nmap_Kd wood.png\n")
        self.write("wood.obj", "mtllib wood.mtl\nusemtl m\n" + SQUARE)
        os.link(self.folder / "wood.png", self.folder / "link.png")
        before = self.files()
        for name in "wood.png", "link.png", "wood.mtl":
            self.refused(["light", "wood.obj", "--format", "csv", "-o", name], "also an input")
            self.refused(["verify", "wood.obj", "--junit", name], "also an input")
        if os.environ.get("VLIT_VULKAN") != "0":
            self.refused(["render", "wood.obj", "-o", "wood.png"], "also an input")
        self.write("wood.obj", "mtllib wood.mtl\nf damaged\n")
        self.refused(["verify", self.write("good.obj", SQUARE), "wood.obj", "--json", "wood.mtl"],
                     "also an input")
        self.assertEqual((self.read("wood.png"), self.read("wood.mtl")[:6], self.files()),
                         ("a texture", "newmtl", sorted(before + ["good.obj"])))

    def test_links_are_followed(self):
        (self.folder / "folder").mkdir()
        os.symlink("folder/link.csv", self.folder / "out.csv")
        os.symlink("real.csv", self.folder / "folder/link.csv")
        for _ in ("dangling", "existing"):
            self.vlit(*self.light, "-o", "out.csv")
            self.assertTrue((self.folder / "out.csv").is_symlink())
            self.assertTrue(self.read("folder/real.csv").startswith("object,"))
            self.write("folder/real.csv", "old")

    def test_permissions_are_kept_or_follow_the_umask(self):
        name = "n" * 251 + ".csv"
        self.vlit(*self.light, "-o", name, umask=0o027)
        self.assertEqual(self.mode(name), 0o640)
        (self.folder / name).chmod(0o604)
        self.vlit(*self.light, "-o", name)
        self.assertEqual(self.mode(name), 0o604)

    def test_open_files_and_pipes_are_written_in_place(self):
        expected = self.vlit(*self.light, "-o", "-").stdout
        with open(self.folder / self.write("log", "old\n"), "a") as log:
            self.vlit(*self.light, "-o", "/dev/stdout", stdout=log)
            self.vlit(*self.light, "-o", f"/dev/fd/{log.fileno()}", pass_fds=[log.fileno()])
        self.assertTrue(self.read("log") == "old\n" + expected * 2)
        os.mkfifo(self.folder / "pipe.csv")
        process = self.start(*self.light, "-o", "pipe.csv")
        self.assertTrue(self.read("pipe.csv") == expected)
        self.assertEqual(process.wait(), 0)

    def test_a_signal_leaves_no_partial_file(self):
        """The command opens one report, and then waits for a reader of the other."""
        os.mkfifo(self.folder / "pipe")
        self.write("out.xml", "old")
        before = self.files()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            process = self.start("verify", "--junit", "out.xml", "--json", "pipe",
                                 preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
            while self.files() == before and process.poll() is None:
                time.sleep(0.005)
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            self.assertEqual((self.read("out.xml"), self.files()), ("old", before))


class Terminal(CommandTest):
    def screen(self, *words, stop_at=None, env=None):
        """What a terminal receives. The command is terminated once it has shown `stop_at`."""
        master, slave = pty.openpty()
        self.addCleanup(os.close, master)
        process = self.start(*words, stdout=slave, stderr=slave, env=env)
        os.close(slave)
        shown = b""
        try:
            while chunk := os.read(master, 4096):
                shown += chunk
                if stop_at and stop_at in shown:
                    process.terminate()
        except OSError:  # how Linux says that the other end has closed
            pass
        return shown

    def test_colour_only_on_a_terminal_and_without_no_color(self):
        words = ["verify", self.write("a.json", lit_scene()), "none.json"]
        self.assertIn(b"\033[32mPASS", self.screen(*words))
        self.assertIn(b"\033[31merror", self.screen(*words, env={"NO_COLOR": ""}))
        for env in ({"NO_COLOR": "1"}, {"TERM": "dumb"}):
            self.assertNotRegex(self.screen(*words, env=env), rb"\033\[\d+m")
        run = self.vlit(*words, status=2)
        self.assertNotIn("\033", run.stdout + run.stderr)

    def test_long_work_shows_a_bar_which_an_interruption_erases(self):
        lights = [{"type": "point", "range": 0}] * 50000
        scene = self.write("a.json", lit_scene(objects=[{"mesh": str(ENGINE)}], lights=lights))
        shown = self.screen("verify", scene, "--all", "-d", "cpu", stop_at=b"\rcomparing [")
        self.assertRegex(shown, rb"\rcomparing \[[# ]+\] +\d+%")
        self.assertTrue(shown.endswith(b"\r\033[K"))

    def test_a_binary_file_is_not_poured_into_a_terminal(self):
        shown = self.screen("light", self.write("a.json", lit_scene()), "-o-", "--format", "glb")
        self.assertIn(b"standard output is a terminal", shown)

    def test_names_from_files_cannot_steer_the_terminal(self):
        run = self.refused(["light", self.write("a.json", {"\033]0;x\a\u009b": 1}), "-o", "-"])
        self.assertRegex(run.stderr, r"\A[ -~]+\n\Z")
