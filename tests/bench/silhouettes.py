#!/usr/bin/python3
"""How closely a tree exported within a budget keeps its outline, and what the export takes.

Each GLB is read back and drawn here, with its alpha, from eight sides. It is compared with the export that has no
budget, drawn the same way, and with Linden's own picture. Needs numpy, scipy and Pillow.
"""
import argparse
import io
import json
import math
import resource
import struct
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image
from scipy.ndimage import gaussian_filter

TREES = ("oak", "birch", "spruce", "willow", "linden")
TARGETS = {15000: 0.85, 3000: 0.75}
MOST_BYTES = 4e6
SIDE = 256
SAMPLES = 2  # Along each side of a pixel.
BLUR = 2  # The Gaussian's standard deviation, in pixels.
YAWS = range(0, 360, 45)
LENS = 30


class Mesh:
    """The first mesh of a GLB. Each part has its triangles' corners, their UVs, and where its texture is solid."""

    def __init__(self, path: Path) -> None:
        data = path.read_bytes()
        (length,) = struct.unpack_from("<I", data, 12)
        self.gltf, self.buffer = json.loads(data[20 : 20 + length]), data[28 + length :]
        self.parts = []
        for part in self.gltf["meshes"][0]["primitives"]:
            corners = self.values(part["indices"]).reshape(-1, 3)
            points, uvs = (self.values(part["attributes"][name])[corners] for name in ("POSITION", "TEXCOORD_0"))
            self.parts.append((points, uvs, self.solid(self.gltf["materials"][part["material"]])))
        self.triangles = sum(len(points) for points, _, _ in self.parts)

    def view(self, index: int) -> bytes:
        view = self.gltf["bufferViews"][index]
        return self.buffer[view.get("byteOffset", 0) :][: view["byteLength"]]

    def values(self, index: int) -> np.ndarray:
        accessor = self.gltf["accessors"][index]
        kind = {5123: "<u2", 5125: "<u4", 5126: "<f4"}[accessor["componentType"]]
        return np.frombuffer(self.view(accessor["bufferView"]), kind).reshape(accessor["count"], -1)

    def solid(self, material: dict) -> np.ndarray | None:
        if material.get("alphaMode") != "MASK":
            return None
        texture = self.gltf["textures"][material["pbrMetallicRoughness"]["baseColorTexture"]["index"]]
        image = Image.open(io.BytesIO(self.view(self.gltf["images"][texture["source"]]["bufferView"])))
        return np.asarray(image.convert("RGBA"))[..., 3] >= 255 * material.get("alphaCutoff", 0.5)


class Frame:
    """A level, orthographic view that holds the tree from every side, and ends just above the ground."""

    def __init__(self, mesh: Mesh) -> None:
        points = np.concatenate([points.reshape(-1, 3) for points, _, _ in mesh.parts])
        self.half = 1.04 * float(max(np.hypot(points[:, 0], points[:, 2]).max(), points[:, 1].max() / 2))
        self.height = 1.02 * self.half

    def camera(self, yaw: int) -> str:
        return f"{yaw},0,{self.half / math.tan(math.radians(LENS / 2))},0,{self.height},0,{LENS}"

    def project(self, points: np.ndarray, yaw: int) -> tuple[np.ndarray, np.ndarray]:
        scale = SIDE * SAMPLES / (2 * self.half)
        right = points[..., 0] * math.cos(math.radians(yaw)) - points[..., 2] * math.sin(math.radians(yaw))
        return (right + self.half) * scale - 0.5, (self.height + self.half - points[..., 1]) * scale - 0.5


def draw(mesh: Mesh, frame: Frame, yaw: int) -> np.ndarray:
    """The share of each pixel that is covered."""
    side = SIDE * SAMPLES
    covered = np.zeros((side, side), bool)
    for points, uvs, solid in mesh.parts:
        xs, ys = frame.project(points, yaw)
        left, top = (np.ceil(each.min(1)).clip(0, side).astype(int) for each in (xs, ys))
        right, bottom = (np.ceil(each.max(1)).clip(0, side).astype(int) for each in (xs, ys))
        area = (xs[:, 1] - xs[:, 0]) * (ys[:, 2] - ys[:, 0]) - (xs[:, 2] - xs[:, 0]) * (ys[:, 1] - ys[:, 0])
        counts = (right - left) * (bottom - top) * (area != 0)
        # A row for each sample in each triangle's box.
        own = np.repeat(np.arange(len(counts)), counts)
        row, column = np.divmod(np.arange(len(own)) - (counts.cumsum() - counts)[own], (right - left)[own])
        x, y = left[own] + column, top[own] + row
        dx, dy = x - xs[own, 0], y - ys[own, 0]
        b = dx * ((ys[:, 2] - ys[:, 0])[own] / area[own]) - dy * ((xs[:, 2] - xs[:, 0])[own] / area[own])
        c = dy * ((xs[:, 1] - xs[:, 0])[own] / area[own]) - dx * ((ys[:, 1] - ys[:, 0])[own] / area[own])
        hit = np.flatnonzero((b >= 0) & (c >= 0) & (b + c <= 1))
        if solid is not None:
            first, second, third = uvs[own[hit]].transpose(1, 0, 2)
            uv = first + (second - first) * b[hit, None] + (third - first) * c[hit, None]
            texel = (uv * solid.shape[::-1]).astype(int).clip(0, np.array(solid.shape[::-1]) - 1)
            hit = hit[solid[texel[:, 1], texel[:, 0]]]
        covered[y[hit], x[hit]] = True
    return covered.reshape(SIDE, SAMPLES, SIDE, SAMPLES).mean((1, 3))


def overlap(ones: list[np.ndarray], others: list[np.ndarray]) -> float:
    """Intersection over union of the blurred coverage, with no threshold; the mean over the sides."""
    pairs = [(gaussian_filter(one, BLUR), gaussian_filter(other, BLUR)) for one, other in zip(ones, others)]
    return float(np.mean([np.minimum(*pair).sum() / np.maximum(*pair).sum() for pair in pairs]))


def run(*words: object) -> np.ndarray:
    """The seconds that it took: by the clock, and of processor time."""

    def now() -> np.ndarray:
        return np.array([time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])])

    before = now()
    subprocess.run([str(word) for word in words], check=True)
    return now() - before


def pictures(linden: str, tree: str, frame: Frame, folder: Path) -> list[np.ndarray]:
    alphas = []
    for yaw in YAWS:
        run(linden, "render", tree, "-o", folder / "side.png", "--size", f"{SIDE}x{SIDE}", "--transparent",
            "--camera", frame.camera(yaw), "--set", "projection=orthographic", "--set", "look=dark")
        alphas.append(np.asarray(Image.open(folder / "side.png").convert("RGBA"))[..., 3] / 255)
    return alphas


def measure(linden: str, tree: str, folder: Path) -> bool:
    """Prints the tree's rows, and returns whether they meet the targets."""
    path = folder / "tree.glb"
    run(linden, "export", tree, "-o", path)
    full = Mesh(path)
    frame = Frame(full)
    references = [draw(full, frame, yaw) for yaw in YAWS], pictures(linden, tree, frame, folder)
    still = run(linden, "render", tree, "-o", folder / "still.png", "--size", "1280x720")
    met = True
    for budget, target in TARGETS.items():
        clock, processor = run(linden, "export", tree, "-o", path, "--triangles", budget) / still
        mesh, size = Mesh(path), path.stat().st_size
        sides = [draw(mesh, frame, yaw) for yaw in YAWS]
        with_full, with_picture = (overlap(sides, reference) for reference in references)
        holds = mesh.triangles <= budget and size < MOST_BYTES and with_full >= target and clock <= 1
        print(f"| `{tree}` | {mesh.triangles:,} | {size / 1e6:.1f} | {with_full:.3f} | {with_picture:.3f} "
              f"| {clock:.2f} | {processor:.2f} |{'' if holds else ' MISSED'}", flush=True)
        met &= holds
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("linden")
    parser.add_argument("trees", nargs="*", default=TREES)
    arguments = parser.parse_args()
    print("| Tree | Triangles | MB | Overlap with the full export | With the picture | Time over a still's | Processor time |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        return 0 if all([measure(arguments.linden, tree, Path(folder)) for tree in arguments.trees]) else 1


if __name__ == "__main__":
    raise SystemExit(main())
