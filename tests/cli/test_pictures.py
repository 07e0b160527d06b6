"""JPEG, depth of field, and films that follow saved views and the seasons."""

import os
import subprocess

import test_own_parts as parts

VIEWS = 'viewpoint 1: 0, 10, 6, 0, 1, 0, 35\nviewpoint 4: 80, 30, 4, 0, 1.5, 0, 35\n'
# A black post 4 from the eye at the left, and one 16 from it at the right.
POSTS = """axiom: [+(90) f(0.5) -(90) ^(90) f(4) &(90) !(0.1) F(8)] [-(90) f(2) +(90) &(90) f(8) ^(90) !(0.4) F(8)]
colors: #000000
tubes: pipe
look: studio
camera: 0, 0, 8, 0, 4, 0, 20
"""


class Pictures(parts.FolderCase):
    def pixels(self, name, kind='gray'):
        return subprocess.run(['ffmpeg', '-v', 'error', '-i', self.folder / name, '-pix_fmt', kind, '-f', 'rawvideo', '-'],
                              capture_output=True, check=True).stdout

    def test_a_jpeg_looks_like_the_png_and_carries_the_scene_and_its_files(self):
        self.put('leaf.png', parts.png() + os.urandom(200_000))
        self.put('twig.lsys', parts.TWIG + 'leaf image: leaf.png\nlook: studio\n')
        for name in 'a.png', 'a.JPEG':
            self.linden('render', 'twig.lsys', '-o', name, '--size', '64x48')
        errors = [abs(a - b) for a, b in zip(self.pixels('a.png', 'rgb24'), self.pixels('a.JPEG', 'rgb24'), strict=True)]
        self.assertLess(sum(errors) / len(errors), 2.5)

        (self.folder / 'leaf.png').unlink()
        self.linden('render', 'a.JPEG', '-o', 'b.png')
        self.assertEqual((self.folder / 'b.png').read_bytes(), (self.folder / 'a.png').read_bytes())

        whole = (self.folder / 'a.JPEG').read_bytes()
        for contents, words in ((whole[:100_000], 'ends before'), (whole[:3], 'ends before'),
                                (whole[:900] + b'?!' + whole[902:], 'damaged')):
            self.put('bad.jpg', contents)
            self.assertIn(words, self.linden('stats', 'bad.jpg', status=1).stderr)
        self.linden('render', 'koch-snowflake', '-o', 'bare.jpg', '--size', '8x8', '--no-metadata')
        self.assertIn('holds no scene', self.linden('stats', 'bare.jpg', status=1).stderr)
        self.assertIn('transparent', self.linden('render', 'oak', '-o', 'c.jpg', '--transparent', status=2).stderr)

    def test_what_is_in_focus_is_sharp_and_the_rest_is_not(self):
        def steepest_edges(*settings):
            self.put('posts.lsys', POSTS + '\n'.join(settings))
            self.linden('render', 'posts.lsys', '-o', 'a.png', '--size', '200x160', '--transparent')
            row = self.pixels('a.png', 'rgba')[3::4][80 * 200:81 * 200]
            steps = [abs(a - b) for a, b in zip(row, row[2:])]
            return max(steps[:100]), max(steps[100:]), sum(row)

        *sharp, cover = steepest_edges()
        self.assertGreater(min(sharp), 200)
        near, far, near_cover = steepest_edges('lens aperture: 1', 'lens focus: -0.5, 4, 4')
        self.assertTrue(near > 200 and far < 150, (near, far))
        near, far, _ = steepest_edges('lens aperture: 1', 'lens focus: 2, 4, -8')
        self.assertTrue(near < 150 and far > 200, (near, far))
        self.assertAlmostEqual(near_cover / cover, 1, delta=0.03)

    def test_a_range_of_a_fly_through_gives_the_frames_of_the_whole(self):
        self.put('twig.lsys', parts.TWIG + 'look: studio\nlens aperture: 0.5\n' + VIEWS)
        film = 'render', 'twig.lsys', '--size', '48x36', '--frames', 3, '--motion', 'path,wind,growth,season'
        self.linden(*film, '-o', 'all.png')
        self.linden(*film, '-o', 'part.png', '--frame-range', '1:1')
        self.linden('render', 'all-0001.png', '-o', 'again.png')
        self.assertEqual((self.folder / 'part-0001.png').read_bytes(), (self.folder / 'all-0001.png').read_bytes())
        self.assertEqual(self.pixels('again.png'), self.pixels('all-0001.png'))
        for frame, camera, season in (0, 'camera: 0, 10, 6,', 'season: 0\n'), (2, 'camera: 80, 30, 4,', 'season: 1\n'):
            text = self.linden('export', f'all-000{frame}.png', '--format', 'lsys', '-o', '-').stdout
            self.assertIn(camera, text)
            self.assertIn(season, text)

    def test_a_fly_through_says_what_it_lacks(self):
        film = 'render', 'koch-snowflake', '-o', 'a.png', '--frames', 2, '--motion'
        self.assertIn('two saved views', self.linden(*film, 'path', status=1).stderr)
        self.assertIn('choose one', self.linden(*film, 'path,turntable', status=2).stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
