"""`render --frames`, as ffprobe reads it."""
import json
import os

from support import ExportTest

# A flat figure is far quicker to draw than a lit one.
FIGURE = "axiom: F[+F]F[-FF]+F\nangle: 40\nwidth: 0.2\nlook: paper\n"
SMALL = ["--size", "64x48"]


class FilmTest(ExportTest):
    def frames(self, *flags, name="f.png"):
        for old in self.folder.iterdir():
            old.unlink()
        self.linden("render", FIGURE, "-o", name, *SMALL, *flags)
        return dict(sorted(self.files().items()))

    def still(self, *flags):
        return self.linden("render", FIGURE, "-o", "-", *SMALL, "--no-metadata", *flags).stdout

    def test_a_range_gives_the_frames_of_the_whole_run(self):
        flags = ["--frames", 5, "--motion", "turntable,growth,wind"]
        whole = self.frames(*flags)
        self.assertEqual(list(whole), [f"f-000{i}.png" for i in range(5)])
        self.assertEqual(self.frames(*flags, "--frame-range", "1:2"), dict(list(whole.items())[1:3]))
        self.assertEqual(self.frames(*flags, "--frame-range", "4:9"), dict(list(whole.items())[4:]))

    def test_a_model_that_grows_by_step_is_filmed_through_its_iterations(self):
        plant = "axiom: A\niterations: 3\nwidth: 0.2\nA -> F [+F(iteration)] A\n"
        flags = ["-o", "f.png", *SMALL, "--frames", 4, "--motion", "growth", "--no-metadata"]
        self.linden("render", plant, *flags)
        whole = self.files()
        self.assertEqual(len(set(whole.values())), 4)
        for old in self.folder.iterdir():
            old.unlink()
        self.linden("render", plant, *flags, "--frame-range", "1:1")
        self.assertEqual(self.files(), {"f-0001.png": whole["f-0001.png"]})
        for name, more in ("f-0001.png", ["--set", "shown age=1.5"]), ("f-0003.png", []):
            still = self.linden("render", plant, "-o", "-", *SMALL, "--no-metadata", *more).stdout
            self.assertEqual(still, whole[name])

    def test_each_motion_shows_what_a_still_of_that_moment_does(self):
        for flags, second in (
            (["--motion", "growth"], ["--growth", 0.5]),
            (["--motion", "wind"], ["--set", "wind=0.4", "--time", 2]),
            (["--motion", "wind", "--set", "wind=1"], ["--set", "wind=1", "--time", 2]),
            (["--camera", "10,0,9,0,1,0"], ["--camera", "100,0,9,0,1,0"]),
        ):
            with self.subTest(flags):
                frames = self.frames("--frames", 4, "--no-metadata", *flags)
                self.assertNotEqual(frames["f-0000.png"], frames["f-0001.png"])
                self.assertEqual(frames["f-0001.png"], self.still(*second))

    def test_a_turntable_keeps_a_long_model_in_view_from_every_side(self):
        end_on = "axiom: &(90) F(10)\nwidth: 1\nlook: paper\ncamera: 0, 0\nprojection: orthographic\n"
        self.linden("render", end_on, "-o", "f.png", *SMALL, "--frames", 4, "--frame-range", 1, "--transparent")
        alpha = self.pixels("f-0001.png")[3::4]
        self.assertEqual(max(alpha), 255)
        self.assertEqual(max(alpha[0::64] + alpha[63::64]), 0)

    def test_a_frame_opens_as_its_own_scene(self):
        frames = self.frames("--frames", 4, "--motion", "turntable,wind,growth", "--frame-range", 2, name="a##b.png")
        self.assertEqual(list(frames), ["a02b.png"])
        self.linden("render", "a02b.png", "-o", "again.png")
        self.assertEqual(self.pixels("again.png"), self.pixels("a02b.png"))

    def test_videos_hold_the_frames(self):
        flags = ["--frames", 6, "--fps", 10, "--motion", "growth"]
        self.frames(*flags, name="f%02d.png")
        expected = self.pixels("f%02d.png", "rgb24")
        for name, codec in (("-$(touch hacked) 'a';%d.gif", "gif"), ("concat:b.MP4", "h264")):
            with self.subTest(name):
                self.linden("render", FIGURE, f"--output={name}", *SMALL, *flags)
                (self.folder / name).rename(self.folder / "video")
                probe = self.tool("ffprobe", "-count_frames", "-show_streams", "-of", "json", "video")
                (stream,) = json.loads(probe.stdout)["streams"]
                self.assertEqual([stream[key] for key in ("codec_name", "width", "height", "nb_read_frames", "r_frame_rate")],
                                 [codec, 64, 48, "6", "10/1"])
                errors = [abs(a - b) for a, b in zip(self.pixels("video", "rgb24"), expected, strict=True)]
                self.assertLess(sum(errors) / len(errors), 3)
                self.assertEqual(len(self.files()), 7)

    def test_a_missing_or_failing_ffmpeg_is_named(self):
        (self.folder / "old.mp4").write_text("old")
        flags = ["-o", "old.mp4", "--frames", 2, *SMALL]
        alone = {**os.environ, "PATH": str(self.folder)}
        self.assertIn("needs ffmpeg", self.refusal("render", FIGURE, *flags, env=alone))
        (self.folder / "ffmpeg").write_text("#!/bin/sh\necho 'no such encoder' >&2\nexit 1\n")
        (self.folder / "ffmpeg").chmod(0o755)
        self.assertIn("ffmpeg failed: no such encoder", self.refusal("render", FIGURE, *flags, env=alone))

    def test_mistakes(self):
        for flags, status, words in (
            (["-o", "a.gif"], 2, "--frames"),
            (["-o", "a.png", "--motion", "wind"], 2, "--frames"),
            (["-o", "a.png", "--frames", 3, "--frame-range", "3:4"], 2, "0 to 2"),
            (["-o", "a.png", "--frames", 3, "--motion", "spin"], 2, "turntable"),
            (["-o", "a.avi", "--frames", 3], 2, ".mp4"),
            (["-o", "a.mp4", "--frames", 3, "--size", "63x48"], 1, "64x48"),
            (["-o", "gone/a.png", "--frames", 3], 1, "gone/a-0000.png"),
        ):
            with self.subTest(flags):
                self.assertIn(words, self.refusal("render", FIGURE, *flags, status=status))
