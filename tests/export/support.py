"""Runs the program that LINDEN_BINARY names, in a folder of the test's own, and reads files back without its code."""
import collections
import csv
import json
import os
import pathlib
import struct
import subprocess
import tempfile
import unittest

LINDEN = os.environ["LINDEN_BINARY"]

TREE = """name: Sapling
axiom: F(2) A
iterations: 4
width: 0.5
pipe model: on
A -> F "(0.8) [&(35) A] /(137) [&(random(30, 50)) A] /(137) ^(10) A
A means [~leaf(0.9)] [&(120) ~fruit(0.3)]
"""


class ExportTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def tool(self, *words, status=0, **options):
        done = subprocess.run([str(word) for word in words], cwd=self.folder, capture_output=True, timeout=300, **options)
        self.assertEqual(done.returncode, status, done.stderr.decode(errors="replace"))
        return done

    def linden(self, command, model, *flags, **options):
        """`model` is a preset's name or a model's text."""
        if "\n" in model:
            return self.tool(LINDEN, command, "-", *flags, input=model.encode(), **options)
        return self.tool(LINDEN, command, model, *flags, **options)

    def export(self, model, name, *flags, **options):
        self.linden("export", model, "-o", name, *flags, **options)
        return self.folder / name

    def refusal(self, command, model, *flags, status=1, **options):
        """The message of a run that fails and changes no file."""
        before = self.files()
        message = self.linden(command, model, *flags, status=status, **options).stderr.decode()
        self.assertEqual(self.files(), before)
        return message

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def stats(self, model, *flags):
        return json.loads(self.linden("stats", model, *flags).stdout)

    def rows(self, model, *flags):
        with self.export(model, "rows.csv", *flags).open() as table:
            return [{key: float(value) if value else None for key, value in row.items()} for row in csv.DictReader(table)]

    def pixels(self, name, layout="rgba"):
        return self.tool("ffmpeg", "-v", "error", "-i", name, "-f", "rawvideo", "-pix_fmt", layout, "-").stdout

    def validate(self, path):
        report = json.loads(self.tool("node", pathlib.Path(__file__).with_name("validate.js"), path).stdout)
        self.assertEqual([issue for issue in report["issues"]["messages"] if issue["severity"] < 2], [])
        self.assertGreater(report["info"]["totalTriangleCount"], 0)
        return Glb(path)

    def assertNear(self, actual, expected, delta):
        self.assertEqual(len(actual), len(expected))
        for one, other in zip(actual, expected):
            self.assertAlmostEqual(one, other, delta=delta, msg=f"{actual} against {expected}")


class Glb:
    def __init__(self, path):
        data = path.read_bytes()
        (length,) = struct.unpack_from("<I", data, 12)
        self.json = json.loads(data[20 : 20 + length])
        self.buffer = data[28 + length :]

    def values(self, index):
        accessor = self.json["accessors"][index]
        view = self.json["bufferViews"][accessor["bufferView"]]
        code = {5123: "H", 5125: "I", 5126: "f"}[accessor["componentType"]]
        width = 3 if accessor["type"] == "SCALAR" else int(accessor["type"][-1])
        return list(struct.iter_unpack(f"<{width}{code}", self.buffer[view.get("byteOffset", 0) :][: view["byteLength"]]))

    def parts(self, mesh=0):
        """By material: each attribute's values, and the triangles."""
        return {
            self.json["materials"][part["material"]]["name"]: {
                "triangles": self.values(part["indices"]),
                **{name: self.values(index) for name, index in part["attributes"].items()},
            }
            for part in self.json["meshes"][mesh]["primitives"]
        }

    def triangle_count(self):
        return sum(
            self.json["accessors"][part["indices"]]["count"] // 3
            for node in self.json["nodes"]
            if "mesh" in node
            for part in self.json["meshes"][node["mesh"]]["primitives"]
        )


def bounds(points):
    axes = list(zip(*points))
    return [min(axis) for axis in axes] + [max(axis) for axis in axes]


def area_normal(a, b, c):
    u = [q - p for p, q in zip(a, b)]
    v = [q - p for p, q in zip(a, c)]
    return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]


def dot(a, b):
    return sum(p * q for p, q in zip(a, b))


def shells(triangles):
    """Groups triangles that share corners."""
    leader = {}

    def find(corner):
        while leader.setdefault(corner, corner) != corner:
            leader[corner] = leader[leader[corner]]
            corner = leader[corner]
        return corner

    for a, b, c in triangles:
        root = find(a)
        leader[find(b)] = root
        leader[find(c)] = root
    groups = collections.defaultdict(list)
    for triangle in triangles:
        groups[find(triangle[0])].append(triangle)
    return list(groups.values())
