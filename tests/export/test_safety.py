"""What holds for every format: whole files or none, plain names, and no locale."""
import os
import pty
import resource
import select
import signal
import subprocess
import xml.etree.ElementTree as ElementTree

from support import LINDEN, TREE, ExportTest, Glb

DRAWN = ("glb", "obj", "ply", "stl", "svg", "csv")


class SafetyTest(ExportTest):
    def test_the_text_carries_the_overrides(self):
        model = "# A note.\nparam a = 30 [0, 90]\naxiom: F\nF -> F+(a)F\n"
        flags = ["-n", 3, "-D", "a=45", "--seed", 9]
        self.assertIn("# A note.", self.export(model, "copy.lsys", *flags).read_text())
        self.assertEqual(self.stats("copy.lsys"), self.stats(model, *flags))
        self.assertIn("iterations: 90", self.export(model, "huge.lsys", "-n", 90).read_text())

    def test_what_is_too_large_is_refused_with_an_estimate(self):
        for extension in DRAWN:
            message = self.refusal("export", "hilbert-cube", "-n", 12, "-o", f"cube.{extension}")
            self.assertRegex(message, r"68,719,476,735 .* about [\d.]+ [GT]B")
        self.assertRegex(self.refusal("export", "hilbert-cube", "-n", 9, "-o", "a.glb"), "the format holds 4.2 GB")
        message = self.refusal("export", "hilbert-cube", "-n", 4, "-o", "a.glb", "--detail", "high", "--max-memory", 8)
        self.assertRegex(message, r"triangles .* --max-memory")

    def test_a_glb_needs_memory_for_twice_its_size(self):
        megabytes = self.export("oak", "oak.glb", "--detail", "high").stat().st_size / 1e6
        self.export("oak", "oak.glb", "--detail", "high", "--max-memory", round(2.3 * megabytes))
        message = self.refusal("export", "oak", "-o", "b.glb", "--detail", "high", "--max-memory", round(1.7 * megabytes))
        self.assertIn("--max-memory", message)

    def test_a_failed_write_keeps_the_old_files(self):
        def fill_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

        (self.folder / "old.mtl").write_text("old")
        for extension in DRAWN:
            (self.folder / f"old.{extension}").write_text("old")
            message = self.refusal("export", TREE, "-o", f"old.{extension}", preexec_fn=fill_disk)
            self.assertIn(f"cannot write 'old.{extension}'", message)

    def test_an_obj_and_its_textures_change_together_or_not_at_all(self):
        flags = ["-o", "old.obj", "--triangles", 100]
        self.linden("export", TREE, *flags)
        sizes = {name: len(data) for name, data in self.files().items()}
        limit = 2 * sizes["old.obj"]
        self.assertGreater(max(sizes.values()), limit)
        for name in sizes:
            (self.folder / name).write_text("old")
        message = self.refusal("export", TREE, *flags, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertRegex(message, r"cannot write 'old_\w+.png'")
        (self.folder / "old_foliage_alpha.png").unlink()
        (self.folder / "old_foliage_alpha.png").mkdir()
        self.assertIn("old_foliage_alpha.png", self.refusal("export", TREE, *flags))

    def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_old_file(self):
        for name, words in (("old.csv", ["export", "hilbert-cube", "-n", "8"]),
                            ("old.mp4", ["render", "koch-snowflake", "--frames", "99999", "--size", "64x64"])):
            (self.folder / name).write_text("old")
            before = self.files()
            screen, terminal = pty.openpty()
            with subprocess.Popen([LINDEN, *words, "-o", name], cwd=self.folder, stderr=terminal) as run:
                os.close(terminal)
                try:
                    shown = b""
                    while b"%" not in shown or (name == "old.csv" and len(os.listdir(self.folder)) == len(before)):
                        self.assertTrue(select.select([screen], [], [], 120)[0])
                        shown += os.read(screen, 1000)
                finally:
                    run.send_signal(signal.SIGINT)
            os.close(screen)
            self.assertEqual(run.returncode, -signal.SIGINT)
            self.assertEqual(self.files(), before)

    def test_mistakes(self):
        for model, flags, status, words in (
            (TREE, ["-o", "gone/a.glb"], 1, "gone/a.glb"),
            (TREE, ["-o", "a.fbx"], 2, "glb, obj"),
            (TREE, ["-o", "a.png"], 2, "linden render"),
            (TREE, ["-o", "a.glb", "--size", 10], 2, "--size"),
            (TREE, ["-o", "a.glb", "--min-thickness", 1], 2, "--min-thickness"),
            (TREE, ["-o", "a.stl", "--pen", 1], 2, "--pen"),
            (TREE, ["-o", "a.svg", "--detail", "low"], 2, "--detail"),
            (TREE, ["-o", "a.csv", "--triangles", 9], 2, "--triangles"),
            (TREE, ["-o", "a.ply", "--lods", 3], 2, "--lods"),
            (TREE, ["-o", "a.glb", "--lods", 1], 2, "--lods"),
            (TREE, ["-o", "a.glb", "--lods", 3, "--no-textures"], 2, "--no-textures"),
            (TREE, ["-o", "-", "--format", "obj", "--lods", 3], 1, "name a file"),
            (TREE, ["-o", "a.svg", "--no-textures"], 2, "--no-textures"),
            (TREE, ["-o", "a.glb", "--no-hidden-lines"], 2, "--no-hidden-lines"),
            (TREE, ["-o", "a.glb", "--triangles", 3], 1, "has 4 triangles"),
            (TREE, ["-o", "a.stl", "--size", 0], 2, "--size"),
            (TREE, ["-o", "a.stl", "--min-thickness", 60], 1, "thickness"),
            ("axiom: X\n", ["-o", "a.glb"], 1, "nothing to export"),
            ("axiom: X\n", ["-o", "a.svg"], 1, "nothing to export"),
            ("mandelbrot", ["-o", "a.glb"], 1, "segments to export"),
            ("axiom: [\n", ["-o", "a.lsys"], 1, "<stdin>:1:"),
        ):
            with self.subTest(flags):
                self.assertIn(words, self.refusal("export", model, *flags, status=status))

    def test_a_name_stays_plain_text(self):
        name = "=</title><script>é \"&amp;\" {} %s \\"
        model = f"name: {name}\naxiom: F+F\n"
        self.assertEqual(ElementTree.parse(self.export(model, "a.svg")).find("{*}title").text, name)
        self.assertEqual(Glb(self.export(model, "a.glb")).json["nodes"][0]["name"], name)
        self.assertIn(f"o {name[:-1]}_", self.export(model, "a.obj").read_text().splitlines())

        # With no setting, the name is the file's, which may hold any byte.
        stem = os.fsdecode(b"x\nv 9 9 9\x01\xff")
        (self.folder / f"{stem}.lsys").write_text("axiom: F+F\n")
        for name in ("b.svg", "b.glb", f"{stem}.obj"):
            self.tool(LINDEN, "export", f"{stem}.lsys", "-o", name)
        self.assertEqual(ElementTree.parse(self.folder / "b.svg").find("{*}title").text, "x v 9 9 9 \ufffd")
        self.assertEqual(Glb(self.folder / "b.glb").json["nodes"][0]["name"], "x v 9 9 9 \ufffd")
        _, library, title, *_ = (self.folder / f"{stem}.obj").read_text().splitlines()
        self.assertEqual(title, "o x v 9 9 9 \ufffd")
        self.assertTrue((self.folder / library.removeprefix("mtllib ")).exists())

    def test_an_obj_sent_to_a_descriptor_has_no_mtl(self):
        def piped(name):
            return self.linden("export", TREE, "--format", "obj", "-o", name).stdout

        self.assertEqual(piped("/dev/fd/1"), piped("-"))

    def test_a_decimal_comma_changes_nothing(self):
        self.tool("localedef", "-i", "de_DE", "-f", "ISO-8859-1", self.folder / "de_DE")
        german = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": "de_DE"}
        self.assertEqual(self.tool("printf", "%.1f", 1, env=german).stdout, b"1,0")

        def outputs(environment):
            for extension in (*DRAWN, "lsys"):
                self.export(TREE, f"a.{extension}", "-n", 2, "--growth", 0.95, env=environment)
            return self.files()

        self.assertEqual(outputs(german), outputs(os.environ))
