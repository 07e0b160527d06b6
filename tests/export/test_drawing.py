"""SVG and CSV, as Python's parsers read them."""
import math
import re
import xml.etree.ElementTree as ElementTree

from support import TREE, ExportTest, bounds

SVG = "{http://www.w3.org/2000/svg}"


def points_of(path):
    return [(float(x), float(y)) for x, y in re.findall(r"([-\d.]+),([-\d.]+)", path.get("d"))]


def length_of(path):
    points = points_of(path)
    points += points[:1] if path.get("d").endswith("Z") else []
    return sum(map(math.dist, points, points[1:]))


class SvgTest(ExportTest):
    def draw(self, model, *flags):
        self.root = ElementTree.parse(self.export(model, "drawing.svg", *flags)).getroot()
        return list(self.root.iter(SVG + "path"))

    def test_the_snowflake_is_one_closed_path_in_millimetres(self):
        (path,) = self.draw("koch-snowflake", "-n", 5, "--size", 150)
        self.assertRegex(path.get("d"), r"^M[^MZ]*Z$")
        self.assertEqual(len(points_of(path)), 3 * 4**5)
        left, top, right, bottom = bounds(points_of(path))
        self.assertNear([right - left, bottom - top], [150 * math.sqrt(3) / 2, 150], 0.002)
        _, _, width, height = self.root.get("viewBox").split()
        self.assertEqual((self.root.get("width"), self.root.get("height")), (width + "mm", height + "mm"))

    def test_straight_runs_merge_even_across_the_start_of_a_loop(self):
        (path,) = self.draw("axiom: +(17) FF+FFF+FFF+FFF+F\n")
        self.assertEqual(len(points_of(path)), 4)

    def test_a_gentle_arc_is_not_taken_for_straight(self):
        (path,) = self.draw("axiom: A\nA -> AA\nA means F +(360 / 16384)\niterations: 14\n", "--size", 100)
        points = points_of(path)
        left, top, _, _ = bounds(points)
        for (x0, y0), (x1, y1) in zip(points, points[1:]):
            self.assertAlmostEqual(math.dist(((x0 + x1) / 2, (y0 + y1) / 2), (left + 50, top + 50)), 50, delta=0.003)

    def test_repeats_are_dropped(self):
        # A square twice over; a line retraced in other steps; a line inside another.
        for axiom, length in (("F+F+F+F+F+F+F+F", 400), ("F(4)|F(1)F(2)|F(1)", 100), ("[F(4)]f(1)F(2)", 100)):
            with self.subTest(axiom):
                (path,) = self.draw(f"axiom: {axiom}\n", "--size", 100, "--pen", 0.3)
                self.assertAlmostEqual(length_of(path), length, places=2)
                self.assertEqual(path.get("stroke-width"), "0.3")

    def test_the_pen_lifts_as_seldom_as_it_can(self):
        self.assertEqual(len(self.draw("dragon-curve", "-n", 10)), 1)
        self.assertEqual(len(self.draw("axiom: F[+F][-F]F\n", "--pen", 1)), 2)

    def test_colours_by_index_keep_their_own_paths(self):
        paths = self.draw("axiom: F+'F\ncolors: #ff0000 #0000ff\n")
        self.assertEqual([path.get("stroke") for path in paths], ["#ff0000", "#0000ff"])

    def test_a_model_in_space_is_drawn_as_the_camera_sees_it(self):
        corner = "axiom: F(2) -F(1) ^F(3)\ntubes: pipe\ncolors: #000000\n"
        for camera, expected in (("0,0", [(0, 20), (0, 0), (10, 0)]), ("90,0", [(30, 20), (30, 0), (0, 0)])):
            flags = ["--camera", camera, "--set", "projection=orthographic", "--size", max(map(max, expected))]
            points = points_of(*self.draw(corner, *flags))
            left, top, _, _ = bounds(points)
            self.assertEqual(sorted((round(x - left, 2), round(y - top, 2)) for x, y in points), sorted(expected))
        # In perspective, the post at half the distance is twice as tall.
        posts = self.draw("axiom: [F] ^f(5)& -f+ F\ntubes: pipe\ncolors: #000000\n", "--camera", "0,0,10,0,0,0")
        self.assertAlmostEqual(length_of(posts[1]) / length_of(posts[0]), 2, places=3)

    def test_leaves_are_filled_and_balls_are_circles(self):
        paths = self.draw(TREE, "-n", 2)
        self.assertEqual(sum("fill" in path.attrib for path in paths), 9)
        self.assertEqual(len(list(self.root.iter(SVG + "circle"))), 9)

    def test_a_line_ends_where_it_passes_behind_something(self):
        view = ["--camera", "0,0", "--set", "projection=orthographic", "--size", 100, "--pen", 0.3]
        # A wire 10 long, and something 2 wide across its middle.
        for thing in ("~sphere(2)", "- f(1) + f(-1) {. f(2) . + f(2) . + f(2) .}"):
            for side, expected in (("^f(3)&", 80), ("&f(3)^", 100)):
                with self.subTest(thing=thing, side=side):
                    model = f"axiom: [!(0.001) F(10)] f(5) {side} ' {thing}\ntubes: pipe\ncolors: #000000 #ff0000\n"
                    length = sum(map(length_of, self.draw(model, *view, "--no-hidden-lines")))
                    self.assertAlmostEqual(length - expected, 20 * math.pi if "sphere" in thing else 80, delta=0.5)

    def test_a_wide_tube_is_outlined_with_no_line_at_its_joints(self):
        model = "axiom: F(4) F(4)\nlook: studio\nwidth: 2\ntubes: pipe\ncolors: #000000\n"
        paths = self.draw(model, "--camera", "0,0", "--set", "projection=orthographic", "--size", 100, "--no-hidden-lines")
        left, _, right, _ = bounds([point for path in paths for point in points_of(path)])
        self.assertAlmostEqual(right - left, 20, delta=0.1)
        self.assertAlmostEqual(sum(map(length_of, paths)), 160 + 20 * math.pi, delta=6)
        self.assertEqual({(path.get("stroke-width"), path.get("fill")) for path in paths}, {("0.3", None)})

    def test_nothing_in_a_flat_figure_is_hidden(self):
        self.assertEqual(len(self.draw("dragon-curve", "-n", 8, "--no-hidden-lines")), 1)

    def test_a_forest_has_no_more_than_its_paper_can_show(self):
        flags = ["-n", 6, "--forest", 3000, "--set", "forest seeds=2", "--size", 60]
        self.assertGreater(self.stats(TREE, *flags[:6])["segments"], 1e6)
        for more in ([], ["--no-hidden-lines"]):
            paths = self.draw(TREE, *flags, *more)
            self.assertTrue(300 < len(paths) < 50000, len(paths))
            self.assertEqual(any("fill" in path.attrib for path in paths), not more)


class CsvTest(ExportTest):
    def test_a_small_plant(self):
        text = self.linden("export", "axiom: !(2) F(3) [!(1) +F[+'F]F] F fF\ntubes: pipe\n", "-o", "-", "--format", "csv")
        self.assertEqual(text.stdout.decode().splitlines(), [
            "id,parent,order,x0,y0,z0,x1,y1,z1,width0,width1,length,color,tree",
            "0,,0,0,0,0,0,3,0,2,2,3,0,0",
            "1,0,1,0,3,0,-1,3,0,1,1,1,0,0",
            "2,1,2,-1,3,0,-1,2,0,1,1,1,1,0",
            "3,1,1,-1,3,0,-2,3,0,1,1,1,0,0",
            "4,0,0,0,3,0,0,4,0,2,2,1,0,0",
            "5,,0,0,5,0,0,6,0,2,2,1,0,0",
        ])

    def test_parents_cross_shared_parts_as_the_word_has_them(self):
        for rules in ("A -> F[+A][&A]/!FA\nF -> FF", "A -> [+A]AF[-A]fA|F|", "A -> A+F+A+F+A+F+A+F[A]"):
            with self.subTest(rules):
                model = f"axiom: FA\niterations: 5\n{rules}\n"
                parents, last, saved = [], None, []
                for symbol in self.linden("derive", model).stdout.decode():
                    if symbol == "F":
                        parents.append(last)
                    saved += [last] if symbol == "[" else []
                    last = saved.pop() if symbol == "]" else {"F": len(parents) - 1, "f": None}.get(symbol, last)
                rows = self.rows(model)
                self.assertEqual([row["parent"] for row in rows], parents)
                # Chance that changes nothing keeps the model from being shared.
                whole = self.rows(model.replace("FA\n", "/(random(0, 0)) FA\n", 1))
                self.assertEqual([row["order"] for row in rows], [row["order"] for row in whole])

    def test_a_forest_agrees_with_stats(self):
        rows, stats = self.rows(TREE, "--forest", 4), self.stats(TREE, "--forest", 4)
        self.assertEqual([row["id"] for row in rows], list(range(stats["segments"])))
        self.assertAlmostEqual(sum(row["length"] for row in rows), stats["length"], places=2)
        self.assertEqual([row["tree"] for row in rows if row["parent"] is None], [0, 1, 2, 3])
        for row in (row for row in rows if row["parent"] is not None):
            parent = rows[int(row["parent"])]
            self.assertEqual([row[axis + "0"] for axis in "xyz"], [parent[axis + "1"] for axis in "xyz"])
