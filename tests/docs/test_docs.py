"""Compiles the code in the README and the manual, and follows their links once installed.

A block with #include is a whole file, and is run if it has `int main`. Any other block is the body
of a function that returns a vlit_result, unless a line of it starts with `static`. A comment above
a block can say more:

    <!-- given: vlit_context *context; -->     declarations, for the rest of that page
    <!-- same as: examples/first/first.c -->   the block is that file

A GLSL block is compiled if it names its stage, with #pragma shader_stage.
"""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from urllib.parse import unquote

ROOT = Path(__file__).resolve().parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
PIECE = re.compile(r"<!-- (?P<note>given|same as):(?P<text>.*?)-->"
                   r"|^(?P<indent> *)```(?P<language>\S*)\n(?P<code>.*?)^(?P=indent)```$",
                   re.S | re.M)
HEADERS = ["vlit/vlit.h", "vlit/vulkan.h", "vlit/d3d.h", "vlit/verify.h", "vlit/shader.h",
           "vlit/draw_list.h", "float.h", "math.h", "stdio.h", "stdlib.h", "string.h"]
COMPILERS = {"c": [os.environ.get("CC", "cc"), "-xc", "-std=c11"],
             "cpp": [os.environ.get("CXX", "c++"), "-xc++", "-std=c++17"]}
FLAGS = ["-Wall", "-Werror", "-Wno-unused", f"-I{ROOT}/include",
         "-idirafter", os.environ.get("VULKAN_INCLUDE", "/usr/include")]


def as_file(code, given, place):
    if "#include" in code:
        return place + code
    start = "".join(f"#include <{header}>\n" for header in HEADERS) + given + "\n"
    if re.search(r"^static ", code, re.M):
        return start + place + code
    return f"{start}vlit_result fragment(void)\n{{\n{place}{code}return VLIT_OK;\n}}\n"


def compile_and_run(language, source):
    """What went wrong, or None."""
    with tempfile.TemporaryDirectory() as folder:
        compiler = COMPILERS[language] + FLAGS + ["-", "-xnone"]
        commands = [compiler + ["-fsyntax-only"]]
        if "int main" in source:
            library = Path(os.environ["VLIT_LIBRARY"])
            commands = [compiler + [library, "-lm", f"-Wl,-rpath,{library.parent}", "-o", "page"],
                        ["./page"]]
        for command in commands:
            done = subprocess.run(command, input=source, text=True, capture_output=True, cwd=folder)
            if done.returncode:
                return f"status {done.returncode}\n{done.stderr}"
    return None


def prose(page):
    return PIECE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """As GitHub makes them."""
    return {re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.M)}


def links(page):
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    found = re.findall(r"\]\(([^)\s]+)|(?:src|href)=\"([^\"]+)", text)
    return [link for link in map("".join, found) if not re.match(r"[a-z]+:", link)]


def broken_links(folder):
    for page in sorted(folder.rglob("*.md")):
        for link in links(page):
            path, _, anchor = unquote(link).partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (
                    anchor and target.suffix == ".md" and anchor not in anchors(target)):
                yield f"{page.name}: {link}"


class Manual(unittest.TestCase):
    maxDiff = None

    def test_code_compiles(self):
        compiled = 0
        for page in PAGES:
            text, given, original = page.read_text(encoding="utf-8"), "", None
            for piece in PIECE.finditer(text):
                if piece["note"] == "given":
                    given += piece["text"]
                elif piece["note"]:
                    original = ROOT / piece["text"].strip()
                else:
                    line = text.count("\n", 0, piece.start()) + 2
                    with self.subTest(f"{page.name}:{line}"):
                        if original:
                            self.assertEqual(piece["code"], original.read_text(encoding="utf-8"))
                        if piece["language"] in COMPILERS:
                            compiled += 1
                            source = as_file(piece["code"], given, f'#line {line} "{page}"\n')
                            if fault := compile_and_run(piece["language"], source):
                                self.fail(fault)
                    original = None
        self.assertGreater(compiled, 0)

    def test_shaders_compile(self):
        shaders = [(page.name, piece["code"]) for page in PAGES
                   for piece in PIECE.finditer(page.read_text(encoding="utf-8"))
                   if piece["language"] == "glsl" and "#pragma shader_stage" in piece["code"]]
        self.assertTrue(shaders)
        for name, code in shaders:
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                Path(folder, "page.glsl").write_text(code)
                done = subprocess.run([os.environ["GLSLC"], "-Werror", "-I", ROOT / "shaders",
                                       "page.glsl"], text=True, capture_output=True, cwd=folder)
                self.assertEqual(done.returncode, 0, done.stderr)

    def test_a_wrong_block_is_caught(self):
        source = as_file("vlit_job_run(context);\n", "vlit_context *context;", "")
        self.assertIn("too few arguments", compile_and_run("c", source))

    def test_links_resolve_once_installed(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([os.environ["CMAKE"], "--install", os.environ["VLIT_BUILD"],
                            "--component", "manual"], env={**os.environ, "DESTDIR": folder},
                           check=True, capture_output=True)
            self.assertEqual(len(list(Path(folder).rglob("*.md"))), len(PAGES))
            self.assertEqual(list(broken_links(Path(folder))), [])

    def test_a_broken_link_is_caught(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "a.md").write_text("# Top\n[a](#top) [b](a.md#end) ![c](../examples)")
            self.assertEqual(list(broken_links(Path(folder))),
                             ["a.md: a.md#end", "a.md: ../examples"])

    def test_the_readme_leads_to_every_page(self):
        linked = {link.partition("#")[0] for link in links(ROOT / "README.md")}
        self.assertEqual({f"docs/{page.name}" for page in ROOT.glob("docs/*.md")} - linked, set())


if __name__ == "__main__":
    os.environ["LC_ALL"] = "C"
    unittest.main()
