"""What the commands make of models that are not L-systems."""

import json
import os
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path


def linden(*arguments):
    return subprocess.run([os.environ['LINDEN_BINARY'], *map(str, arguments)], capture_output=True, text=True,
                          timeout=120)


class OtherKinds(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def test_exported_points_are_those_that_stats_describes(self):
        model = ['curled-fern', '--set', 'points=300']
        stats = json.loads(linden('stats', *model).stdout)
        self.assertEqual((stats['kind'], stats['points']), ('ifs', 300))
        for name in 'a.ply', 'a.csv':
            self.assertEqual(linden('export', *model, '-o', self.folder / name).returncode, 0)

        header, body = (self.folder / 'a.ply').read_bytes().split(b'end_header\n', 1)
        self.assertIn(b'element vertex 300\n', header)
        names, *rows = (self.folder / 'a.csv').read_text().splitlines()
        self.assertEqual(names, 'x,y,z,red,green,blue')
        both = list(struct.iter_unpack('<3f3B', body)), [tuple(map(float, row.split(','))) for row in rows]
        self.assertEqual(*([point[3:] for point in points] for points in both))
        for points in both:
            self.assertEqual(len(points), 300)
            for axis, values in enumerate(list(zip(*points))[:3]):
                self.assertAlmostEqual(min(values), stats['bounds']['min'][axis], places=5)
                self.assertAlmostEqual(max(values), stats['bounds']['max'][axis], places=5)

    def test_exported_points_have_the_colours_of_the_picture(self):
        def points(color_by):
            flags = ['--set', 'points=2000', '--set', 'colors=#ff0000 #0000ff', '--set', f'color by={color_by}']
            linden('export', 'barnsley-fern', *flags, '-o', self.folder / 'a.csv')
            return [list(map(float, row.split(','))) for row in (self.folder / 'a.csv').read_text().splitlines()[1:]]

        blues = [blue for *_, blue in sorted(points('height'), key=lambda point: point[1])]
        self.assertEqual(blues, sorted(blues))
        self.assertGreater(blues[-1] - blues[0], 200)
        # The points crowd toward the tip.
        by_density = sorted(points('path'), key=lambda point: point[1])
        self.assertGreater(sum(point[5] for point in by_density[-50:]), 1.5 * sum(point[5] for point in by_density[:50]))
        self.assertGreater(len({point[5] for point in points('index')}), 20)

    def test_a_picture_gives_itself_again_with_no_warning(self):
        (self.folder / 'set.lsys').write_text('kind: mandelbrot\ncamera: 0, 0, 1e-7, -0.743643887, 0.131825904, 0\n')
        first, second = self.folder / 'a.png', self.folder / 'b.png'
        for model in self.folder / 'set.lsys', 'barnsley-fern':
            with self.subTest(model):
                self.assertEqual(linden('render', model, '-o', first, '--size', '24x24').returncode, 0)
                again = linden('render', first, '-o', second)
                self.assertEqual(again.returncode, 0)
                self.assertNotIn('warning', again.stderr)
                self.assertEqual(second.read_bytes(), first.read_bytes())

    def test_commands_that_make_no_sense_say_so(self):
        exports = [('barnsley-fern', 'glb'), ('barnsley-fern', 'svg'), ('mandelbrot', 'ply'), ('julia', 'csv')]
        for command in [['derive', 'julia'], ['derive', 'barnsley-fern'],
                        *(['export', model, '-o', self.folder / f'a.{kind}'] for model, kind in exports)]:
            with self.subTest(command):
                result = linden(*command)
                self.assertEqual((result.returncode, result.stdout), (1, ''))
                self.assertIn('only for an L-system', result.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
