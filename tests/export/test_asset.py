"""Textured GLB and OBJ: their colours, cards, levels of detail, wind and land."""
import collections
import json
import math
import statistics
import struct
import zlib

from support import TREE, ExportTest, Glb, area_normal, bounds, dot

BIG = ["-n", 7, "--set", "leaf size=0.4"]


def linear(byte):
    return byte / 255 / 12.92 if byte < 11 else ((byte / 255 + 0.055) / 1.055) ** 2.4


def png(width, height, pixel):
    def chunk(kind, body):
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))

    rows = b"".join(b"\0" + b"".join(bytes(pixel(x, y)) for x in range(width)) for y in range(height))
    header = struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


class Texture:
    def __init__(self, test, glb, material, slot="baseColorTexture"):
        found = next(each for each in glb.json["materials"] if each["name"] == material)
        image = glb.json["images"][glb.json["textures"][{**found, **found["pbrMetallicRoughness"]}[slot]["index"]]["source"]]
        view = glb.json["bufferViews"][image["bufferView"]]
        data = glb.buffer[view.get("byteOffset", 0) :][: view["byteLength"]]
        (test.folder / "texture.png").write_bytes(data)
        self.width, self.height = struct.unpack_from(">II", data, 16)
        self.bytes = test.pixels("texture.png")
        self.cutoff = 255 * found.get("alphaCutoff", 0.5)

    def at(self, u, v):
        return self.texel(int(u % 1 * self.width), int(v % 1 * self.height))

    def texel(self, x, y):
        first = 4 * (y * self.width + x)
        return self.bytes[first : first + 4]


def seen(part, texture=None):
    """The area that is not cut out, and the mean of its colour in linear light."""
    area, sums = 0, [0, 0, 0]
    places = [((i + 0.3) / 5, (j + 0.3) / 5) for i in range(5) for j in range(5 - i)]
    step = 1 + len(part["triangles"]) // 1500 * 2
    for triangle in part["triangles"][::step]:
        share = math.hypot(*area_normal(*(part["POSITION"][i] for i in triangle))) / 2 / len(places) * step
        a, b, c = (part["TEXCOORD_0"][i] for i in triangle)
        for s, t in places:
            texel = texture.at(*(p + s * (q - p) + t * (r - p) for p, q, r in zip(a, b, c))) if texture else [255] * 4
            if not texture or texel[3] >= texture.cutoff:
                area += share
                for channel in range(3):
                    sums[channel] += share * linear(texel[channel]) * part["COLOR_0"][triangle[0]][channel] / 65535
    return area, [each / area for each in sums]


class AssetTest(ExportTest):
    def test_a_tree_has_bark_and_an_atlas(self):
        glb = self.validate(self.export(TREE, "tree.glb"))
        materials = {each["name"]: each for each in glb.json["materials"]}
        self.assertEqual(set(materials), {"wood", "foliage", "fruit"})
        self.assertEqual((materials["foliage"]["alphaMode"], materials["foliage"]["doubleSided"]), ("MASK", True))
        self.assertNotIn("extensionsUsed", glb.json)

        for slot in ("baseColorTexture", "normalTexture", "metallicRoughnessTexture"):
            bark = Texture(self, glb, "wood", slot)

            def step(x, other):
                return sum(abs(bark.texel(x, y)[1] - bark.texel(other, y)[1]) for y in range(bark.height))

            # It tiles: its edges meet as its neighbouring columns do.
            self.assertLess(step(0, bark.width - 1), 3 * step(100, 101), slot)
            self.assertGreater(step(100, 300), 0, slot)

        atlas = Texture(self, glb, "foliage")
        clear = [texel for texel in struct.iter_unpack("4B", atlas.bytes[: 1 << 20]) if texel[3] == 0]
        self.assertGreater(len(clear), 1000)
        self.assertGreater(min(green for _, green, _, _ in clear), 40)
        self.assertGreater(len(set(Texture(self, glb, "foliage", "normalTexture").bytes[::4])), 3)

    def test_no_colour_is_applied_twice(self):
        for flags in ([], ["--triangles", 1500], ["--set", "season=0.7"]):
            model = TREE.replace(" [&(120) ~fruit(0.3)]", "") + "colors: #806040\n"
            plain = Glb(self.export(model, "plain.glb", *BIG, "--no-textures", *(flags if "--set" in flags else []))).parts()
            glb = Glb(self.export(model, "tree.glb", *BIG, *flags))
            for name, part in glb.parts().items():
                with self.subTest(name, flags=flags):
                    expected = seen(plain[name])[1]
                    # Cards hold twigs too.
                    self.assertNear(seen(part, Texture(self, glb, name))[1], expected, 0.25 * max(expected))

    def test_a_crown_shades_as_a_volume(self):
        for flags in ([], ["--triangles", 1500]):
            foliage = Glb(self.export(TREE, "tree.glb", *BIG, *flags)).parts()["foliage"]
            middle = [statistics.fmean(axis) for axis in zip(*foliage["POSITION"])]
            offsets = [[p - q for p, q in zip(point, middle)] for point in foliage["POSITION"]]
            outward = [dot(offset, normal) / math.hypot(*offset) for offset, normal in zip(offsets, foliage["NORMAL"])]
            self.assertGreater(statistics.fmean(outward), 0.7)
            facing = [dot(area_normal(*(foliage["POSITION"][i] for i in each)), foliage["NORMAL"][each[0]]) > 0 for each in foliage["triangles"]]
            self.assertGreater(statistics.fmean(facing), 0.97)

    def test_a_budget_keeps_the_wood_and_the_leaves_their_size(self):
        # Each leaf is a red disc, of area 0.0314 times the square of what the season varies it by.
        disc = png(64, 64, lambda x, y: (200, 0, 0, 255 * (math.hypot(x - 31.5, y - 31.5) < 32)))
        (self.folder / "disc.png").write_bytes(disc)
        model = TREE.replace("~leaf(0.9)] [&(120) ~fruit(0.3)", "~leaf(0.2)") + "leaf image: disc.png\ncolors: #0000c0\n"
        (self.folder / "discs.lsys").write_text(model)
        whole = Glb(self.export("discs.lsys", "whole.glb", "-n", 6)).parts()
        for budget in (300, 1000):
            glb = self.validate(self.export("discs.lsys", "tree.glb", "-n", 6, "--triangles", budget))
            self.assertTrue(0.85 * budget < glb.triangle_count() <= budget, glb.triangle_count())
            parts = glb.parts()
            self.assertGreater(len(parts["wood"]["triangles"]), budget / 5)
            self.assertGreater(seen(parts["wood"])[0], 0.3 * seen(whole["wood"])[0])
            self.assertNear(bounds(parts["foliage"]["POSITION"]), bounds(whole["foliage"]["POSITION"]), 1.2)

            # The widest circle of red that fits on each card is a leaf's, or that of a few that overlap.
            atlas, cards, radii = Texture(self, glb, "foliage"), parts["foliage"], []
            for first in range(0, 40, 4):
                (left, bottom), _, (right, top), _ = cards["TEXCOORD_0"][first : first + 4]
                width, height = (math.dist(cards["POSITION"][first], cards["POSITION"][first + i]) for i in (1, 3))

                def red(x, y):
                    texel = atlas.at(left + (right - left) * x / width, bottom + (top - bottom) * y / height)
                    return 0 <= x < width and 0 <= y < height and texel[3] > 127 and texel[0] > texel[2]

                def fits(radius):
                    ring = [(radius * math.cos(i), radius * math.sin(i)) for i in range(12)]
                    centres = ((i * width / 40, j * height / 40) for i in range(40) for j in range(40))
                    return any(red(x, y) and all(red(x + dx, y + dy) for dx, dy in ring) for x, y in centres)

                radii.append(sum(map(fits, (0.05, 0.2))))
            self.assertEqual(statistics.median(radii), 1)

    def test_a_crown_of_very_many_tiny_leaves_keeps_them(self):
        model = "axiom: F(2) A\niterations: 14\nA -> F(0.2) [&(25) A] /(137) [&(random(10, 30)) A]\nA means ~leaf(0.03)\nwidth: 0.1\n"
        glb = Glb(self.export(model, "tree.glb", "--triangles", 150))
        self.assertGreater(len(glb.parts()["foliage"]["triangles"]), 60)

    def test_every_budget_is_met(self):
        for model, flags in ((TREE, []), (TREE, ["--set", "season=1"]), (TREE, ["--forest", 3, "--set", "terrain=hills"])):
            for budget in (14, 70, 200, 5000):
                with self.subTest(flags=flags, budget=budget):
                    count = Glb(self.export(model, "tree.glb", "-n", 5, "--triangles", budget, *flags)).triangle_count()
                    self.assertTrue(0 < count <= budget, count)
        self.assertIn("coarsest", self.refusal("export", "hilbert-cube", "-o", "x.glb", "--triangles", 100))

    def test_levels_have_a_third_each_and_end_in_a_billboard(self):
        flags = [*BIG, "--triangles", 9000, "--lods", 4]
        glb = self.validate(self.export(TREE, "tree.glb", *flags))
        (root,) = (glb.json["nodes"][index] for index in glb.json["scenes"][0]["nodes"])
        levels = [glb.json["nodes"][index] for index in root["children"]]
        self.assertEqual([node["name"] for node in levels], [f"Sapling_LOD{level}" for level in range(4)])
        parts = [glb.parts(node["mesh"]) for node in levels]
        self.assertNear([math.log(sum(len(part["triangles"]) for part in level.values())) for level in parts], [math.log(count) for count in (9000, 3000, 1000, 12)], 0.15)
        self.assertEqual(list(parts[-1]), ["billboard"])
        self.assertEqual(len(glb.json["images"]), 5)
        self.assertGreater(seen(parts[-1]["billboard"], Texture(self, glb, "billboard"))[0], 20)
        names = [line for line in self.export(TREE, "tree.obj", *flags).read_text().splitlines() if line.startswith("o ")]
        self.assertEqual(names, [f"o {node['name']}" for node in levels])

    def test_wind_grows_from_the_root_and_parts_no_joint(self):
        # Its side branches start at the very end of a segment, where a ring of their parent lies.
        wood = Glb(self.export(TREE.replace("width: 0.5", "width: 0.01"), "tree.glb", "--detail", "high")).parts()["wood"]
        near = collections.defaultdict(list)
        for point, wind in zip(wood["POSITION"], wood["TEXCOORD_1"]):
            near[tuple(round(axis * 40) for axis in point)].append(wind)
        for winds in near.values():
            low_weight, low_phase, high_weight, high_phase = bounds(winds)
            self.assertLess(max(high_weight - low_weight, high_phase - low_phase), 0.02)
        self.assertEqual({weight for (_, y, _), (weight, _) in zip(wood["POSITION"], wood["TEXCOORD_1"]) if y < 0.001}, {0})
        for flags in ([], ["--triangles", 200]):
            for name, part in Glb(self.export(TREE, "tree.glb", *flags)).parts().items():
                _, low_phase, high_weight, high_phase = bounds(part["TEXCOORD_1"])
                self.assertTrue(name == "wood" or (0.7 < high_weight <= 1 and high_phase - low_phase > 0.1), name)

    def test_a_landscape_has_ground_and_tinted_instances(self):
        flags = ["--forest", 30, "--set", "forest seeds=2", "--set", "terrain=hills", "--set", "look=daylight", "--set", "undergrowth=40", "--set", "undergrowth mix=fern", "--triangles", 20000]
        glb = self.validate(self.export(TREE, "land.glb", *flags))
        self.assertLessEqual(glb.triangle_count(), 20000)
        nodes = collections.defaultdict(list)
        for node in glb.json["nodes"]:
            nodes[node["name"].split()[0]].append(node)
        self.assertEqual((len(nodes["tree"]), len(nodes["ground"])), (30, 1))
        self.assertGreater(len(nodes["plant"]), 10)
        firsts = [glb.json["meshes"][node["mesh"]]["primitives"][0] for node in nodes["tree"]]
        self.assertEqual(len({part["attributes"]["POSITION"] for part in firsts}), 2)

        ground = glb.parts(nodes["ground"][0]["mesh"])["ground"]["POSITION"]
        self.assertGreater(bounds(ground)[4] - bounds(ground)[1], 1)
        for x, y, z in (node["translation"] for node in nodes["tree"]):
            around = [height for _, height, _ in sorted(ground, key=lambda point: math.dist(point[::2], (x, z)))[:9]]
            self.assertTrue(min(around) - 0.5 < y < max(around), (y, around))

        # An OBJ holds each tree's own tint in its vertices.
        lines = self.export(TREE, "land.obj", *flags).read_text().splitlines()
        exact = [float(after.split()[5]) for line, after in zip(lines, lines[1:]) if line.startswith("o tree")]
        factors = [glb.json["materials"][part["material"]]["pbrMetallicRoughness"].get("baseColorFactor", [1] * 4)[1] for part in firsts]
        self.assertGreater(len(set(factors)), 3)
        self.assertGreater(statistics.correlation(exact, factors), 0.9)

    def test_an_obj_has_its_textures_beside_it(self):
        path = self.export(TREE, "my tree.obj", "--triangles", 500)
        maps = [line.split() for line in (self.folder / "my tree.mtl").read_text().splitlines() if line.endswith(".png")]
        self.assertEqual({name for _, name in maps}, set(self.files()) - {"my tree.obj", "my tree.mtl"})
        self.assertEqual({key for key, _ in maps}, {"map_Kd", "map_d", "norm", "map_Bump", "map_Pr"})
        self.tool("assimp", "export", path, "again.gltf", "-fgltf2")
        self.assertIn("my_tree_wood_color.png", [image["uri"] for image in json.loads((self.folder / "again.gltf").read_text())["images"]])

    def test_the_users_images_and_shapes_are_baked(self):
        (self.folder / "bark.png").write_bytes(png(8, 8, lambda x, y: (20 + 10 * x, 30, 160, 255)))
        (self.folder / "flag.png").write_bytes(png(8, 8, lambda x, y: (240, 200, 0, 255)))
        (self.folder / "flag.mtl").write_text("newmtl cloth\nKd 1 1 1\nmap_Kd flag.png\n")
        corners = "".join(f"v {x} {y} 0\nvt {x} {y}\n" for x, y in ((0, 0), (1, 0), (1, 1), (0, 1)))
        (self.folder / "flag.obj").write_text(f"mtllib flag.mtl\nusemtl cloth\n{corners}f 1/1 2/2 3/3 4/4\n")
        model = TREE.replace("[~leaf(0.9)] [&(120) ~fruit(0.3)]", "~flag(0.2)") + "shape flag = flag.obj\nbark image: bark.png\n"
        (self.folder / "own.lsys").write_text(model)
        for flags in ([], ["--triangles", 300]):
            glb = self.validate(self.export("own.lsys", "own.glb", "-n", 6, *flags))
            colors = {name: seen(part, Texture(self, glb, name))[1] for name, part in glb.parts().items()}
            self.assertNear(colors.pop("wood"), [linear(59), linear(30), linear(160)], 0.03)
            for red, green, blue in colors.values():
                self.assertTrue(red > green > 2 * blue, colors)

    def test_odd_models_are_valid(self):
        for model in (
            "axiom: F F(0) | F +(179.9) F !(0) F F [F(0)] {.f.+f.} {.f.f.} ~sphere\n",
            "axiom: F+F&F[+F]~leaf(1e-20)\nstep: 1e-20\n",
            "axiom: F+F&F[+F]~leaf(1e20)\nstep: 1e20\n",
            "axiom: ~leaf\n",
            "axiom: A\nA -> [f(random(1, 5)) ~petal ~needles] /(137) +(9) A\niterations: 300\n",
            "koch-snowflake",
        ):
            for flags in (["--lods", 3], ["--triangles", 100] if "\n" in model else []):
                with self.subTest(model, flags=flags):
                    self.validate(self.export(model, "odd.glb", *flags, *([] if "\n" in model else ["-n", 2])))

    def test_the_file_does_not_depend_on_the_threads(self):
        one, many = (self.export(TREE, "tree.glb", "--triangles", 400, "--lods", 3, "--threads", count).read_bytes() for count in (1, 4))
        self.assertEqual(one, many)
