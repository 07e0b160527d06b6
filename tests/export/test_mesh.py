"""GLB, OBJ and PLY with no textures, as the Khronos validator and assimp read them."""
import json
import math
import re

from support import TREE, ExportTest, Glb, area_normal, bounds, dot, shells


class MeshTest(ExportTest):
    def export(self, model, name, *flags, **options):
        plain = [] if name.endswith((".csv", ".svg")) else ["--no-textures"]
        return super().export(model, name, *flags, *plain, **options)

    def assimp(self, path, *flags):
        text = self.tool("assimp", "info", path, *flags).stdout.decode(errors="replace")
        counts = [int(re.search(rf"^{name}: +(\d+)", text, re.M)[1]) for name in ("Vertices", "Faces")]
        corners = [re.search(rf"{name} point +\((.*)\)", text)[1] for name in ("Minimum", "Maximum")]
        return *counts, [float(number) for number in " ".join(corners).split()]

    def test_a_tree_is_valid_and_has_its_materials(self):
        glb = self.validate(self.export(TREE + "colors: #804020\n", "tree.glb"))
        sides = {material["name"]: material.get("doubleSided", False) for material in glb.json["materials"]}
        self.assertEqual(sides, {"wood": False, "foliage": True, "fruit": False})
        parts = glb.parts()
        for name, part in parts.items():
            self.assertEqual(set(part), {"triangles", "POSITION", "NORMAL", "TEXCOORD_0", "COLOR_0"})
            facing = [
                dot(area_normal(*(part["POSITION"][i] for i in triangle)), part["NORMAL"][triangle[0]]) > 0
                for triangle in part["triangles"]
            ]
            self.assertGreater(sum(facing) / len(facing), 0.97, name)
        (brown,) = set(parts["wood"]["COLOR_0"])
        self.assertNear([channel / 65535 for channel in brown], [0.2159, 0.0513, 0.0144, 1], 1e-4)
        self.assertTrue(all(green > red for red, green, _, _ in parts["foliage"]["COLOR_0"]))

    def test_odd_models_are_valid(self):
        for model in (
            "axiom: F F(0) | F +(179.9) F !(0) F F [F(0)] {.f.+f.} {.f.f.} ~sphere\n",
            "axiom: F+F&F[+F]~leaf(1e-20)\nstep: 1e-20\n",
            "axiom: F+F&F[+F]~leaf(1e20)\nstep: 1e20\n",
        ):
            with self.subTest(model):
                self.validate(self.export(model, "odd.glb"))

    def test_a_leaf_is_cut_to_the_outline_of_its_image(self):
        self.linden("render", "axiom: {.+(20)f-(110)f(0.684)}\ncolors: #ff0000\n", "-o", "leaf.png", "--size", "32x32", "--transparent")
        (self.folder / "leaf.lsys").write_text("axiom: ~leaf\nleaf image: leaf.png\n")
        lines = self.export("leaf.lsys", "leaf.obj").read_text().splitlines()
        vertices = [[float(word) for word in line.split()[1:]] for line in lines if line.startswith("v ")]
        widths = [max(abs(x) for x, y, *_ in vertices if low <= y < low + 0.3) for low in (0, 0.7)]
        self.assertLess(widths[0], 0.5 * widths[1])
        self.assertTrue(all(red > 0.8 and green < 0.2 for *_, red, green, _ in vertices))
        self.assertIn('fill="#f', self.export("leaf.lsys", "leaf.svg").read_text())

    def test_each_branch_is_one_welded_surface(self):
        # The cube is made of shared parts, which the tube has to cross.
        self.assertEqual(len(shells(Glb(self.export("hilbert-cube", "a.glb", "-n", 3)).parts()["pipe"]["triangles"])), 1)
        rows = self.rows(TREE)
        tips = len(rows) - len({row["parent"] for row in rows} - {None})
        # The one more is the flat foot of the trunk, which has a sharp edge.
        self.assertEqual(len(shells(Glb(self.export(TREE, "b.glb")).parts()["wood"]["triangles"])), tips + 1)

    def test_the_mesh_has_the_outline_that_render_draws(self):
        side, distance = 128, 14
        view = f"camera: 0, 0, {distance}, 0, 2.6, 0, 30\nprojection: orthographic\nlook: dark\n"
        scale = side / 2 / (distance * math.tan(math.radians(15)))
        for flags in (["--set", "season=0.8"], ["--growth", 0.8]):
            self.linden("render", TREE + view, "-o", "tree.png", "--size", f"{side}x{side}", "--transparent", *flags)
            drawn = {divmod(i, side) for i, alpha in enumerate(self.pixels("tree.png")[3::4]) if alpha > 127}
            covered = set()
            for part in Glb(self.export(TREE + view, "tree.glb", *flags)).parts().values():
                points = [(side / 2 - (y - 2.6) * scale - 0.5, side / 2 + x * scale - 0.5, 0) for x, y, _ in part["POSITION"]]
                for a, b, c in ([points[i] for i in triangle] for triangle in part["triangles"]):
                    top, left, _, bottom, right, _ = bounds([a, b, c])
                    for row in range(math.ceil(top), math.floor(bottom) + 1):
                        for column in range(math.ceil(left), math.floor(right) + 1):
                            turns = {area_normal(p, q, (row, column, 0))[2] > 0 for p, q in ((a, b), (b, c), (c, a))}
                            if len(turns) == 1:
                                covered.add((row, column))
            ground = side / 2 + 2.6 * scale - 1
            drawn, covered = ({pixel for pixel in pixels if pixel[0] < ground} for pixels in (drawn, covered))
            self.assertGreater(len(drawn), 300)
            self.assertGreater(len(drawn & covered) / len(drawn | covered), 0.85, flags)

    def test_winter_has_no_foliage(self):
        self.assertEqual(list(Glb(self.export(TREE, "bare.glb", "--set", "season=1")).parts()), ["wood"])

    def test_a_forest_reuses_meshes_and_stands_where_the_baked_one_does(self):
        flags = ["--forest", 9, "--set", "forest seeds=2", "--detail", "low"]
        glb = self.validate(self.export(TREE, "forest.glb", *flags))
        self.assertEqual((len(glb.json["nodes"]), len(glb.json["meshes"])), (9, 2))
        self.assertNotIn("extensionsUsed", glb.json)
        self.tool("assimp", "export", "forest.glb", "placed.ply", "-ptv")
        _, faces, box = self.assimp(self.export(TREE, "forest.ply", *flags))
        self.assertEqual(faces, glb.triangle_count())
        self.assertNear(self.assimp("placed.ply")[2], box, 1e-3)

    def test_assimp_reads_the_same_counts_and_bounds_above_65536_vertices(self):
        flags = ["-n", 4, "--detail", "low", "--set", "width=0.5"]
        part = Glb(self.export("hilbert-cube", "cube.glb", *flags)).parts()["pipe"]
        self.assertGreater(len(part["POSITION"]), 65536)
        skeleton = self.stats("hilbert-cube", "-n", 4)["bounds"]
        box = bounds(part["POSITION"])
        self.assertNear(box, [low - 0.25 for low in skeleton["min"]] + [high + 0.25 for high in skeleton["max"]], 0.02)
        for name in ("cube.glb", "cube.ply", "cube.obj"):
            with self.subTest(name):
                # An OBJ is read with a vertex to each corner, so they are joined again, and nothing else is done.
                self.tool("assimp", "export", self.export("hilbert-cube", name, *flags), "read.assbin", "-jiv")
                vertices, faces, read = self.assimp("read.assbin", "-r")
                self.assertEqual((vertices, faces), (len(part["POSITION"]), len(part["triangles"])))
                self.assertNear(read, box, 1e-4)

    def test_an_obj_finds_its_materials(self):
        path = self.export(TREE + "colors: #ff8000\n", "my tree.obj")
        self.assertIn("newmtl wood\nKd 1.0000 0.5020 0.0000", (self.folder / "my tree.mtl").read_text())
        self.tool("assimp", "export", path, "again.gltf", "-fgltf2")
        materials = {each["name"]: each for each in json.loads((self.folder / "again.gltf").read_text())["materials"]}
        self.assertLessEqual({"wood", "foliage", "fruit"}, set(materials))
        self.assertNear(materials["wood"]["pbrMetallicRoughness"]["baseColorFactor"], [1, 0.502, 0, 1], 1e-3)

    def test_an_obj_counts_texture_rows_from_the_bottom_and_a_glb_from_the_top(self):
        leaf = "axiom: ~leaf\n"
        lines = self.export(leaf, "leaf.obj").read_text().splitlines()
        rows = [float(line.split()[2]) for line in lines if line.startswith("vt ")]
        foliage = Glb(self.export(leaf, "leaf.glb")).parts()["foliage"]
        self.assertNear(rows, [1 - v for _, v in foliage["TEXCOORD_0"]], 1e-4)
        # The leaf is 1 long, and its tip is at the top of the texture.
        self.assertNear([min(rows), max(rows)], [0, 1], 0.1)

    def test_detail_and_budget_control_the_size(self):
        def count(*flags):
            return Glb(self.export(TREE, "tree.glb", "-n", 6, *flags)).triangle_count()

        self.assertLess(count("--detail", "low"), count())
        self.assertLess(count(), count("--detail", "high"))
        for budget, flags in ((2000, []), (30000, []), (20000, ["--forest", 5])):
            self.assertTrue(0.7 * budget < count("--triangles", budget, *flags) <= budget, budget)
        self.assertRegex(self.refusal("export", "hilbert-cube", "-o", "x.glb", "--triangles", 100), r"coarsest .* [\d,]+ triangles")

    def test_a_straight_run_costs_no_more_than_one_segment(self):
        run = "axiom: F\nF -> FF\nwidth: 1\nstep: 8 / 2^iterations\ncolors: #808080\n"
        one, many = (Glb(self.export(run, "run.glb", "-n", n)).triangle_count() for n in (0, 8))
        self.assertEqual(one, many)
