import math
import subprocess

from window_case import BINARY, WindowCase

# A post 10 high and 1 thick. A walker's eye is 0.7 above the ground, which is 0.5 below its foot,
# and the body 0.14 in radius.
POST = 'axiom: F(10) &f\nwidth: 1\nlook: daylight\ncamera: 0, 0, 3, 0, 5, 0, 35\n'


def from_the_axis(state):
    x, _, z = state['camera']['eye']
    return math.hypot(x, z)


class Moving(WindowCase):
    def setUp(self):
        super().setUp()
        self.settings.write_text('{"welcomed": true, "window_width": 480, "window_height": 320}')

    def hold(self, viewer, key, condition):
        self.display.xdotool('keydown', key)
        try:
            viewer.until(condition)
        finally:
            viewer.send('keyup', key)
        return viewer.settled()

    def test_a_walk_stays_on_the_ground_and_out_of_the_trunk(self):
        self.model.write_text(POST)
        viewer = self.start(self.model)
        viewer.send('mousemove', *viewer.place('picture'))
        self.assertTrue(viewer.press('g')['walking'])
        state = viewer.settled()
        self.assertAlmostEqual(state['camera']['eye'][1], 0.2)

        self.hold(viewer, 'w', lambda state: from_the_axis(state) < 0.8)
        state = viewer.press(*'wwwwwwwwee')
        self.assertAlmostEqual(state['camera']['eye'][2], 0.74, delta=0.01)
        self.assertAlmostEqual(state['camera']['eye'][1], 0.2)

        viewer.send('mousemove_relative', 1, 0)
        turned = viewer.send('mousemove_relative', 60, 20)['camera']
        self.assertLess(turned['yaw'], -5)
        self.assertLess(math.dist(turned['eye'], state['camera']['eye']), 1e-6)
        state = self.hold(viewer, 'w', lambda state: state['camera']['eye'][2] < -0.2)
        self.assertGreater(from_the_axis(state), 0.73)

        left = viewer.press('Escape')
        self.assertEqual((left['walking'], left['flying'], left['camera']), (False, False, state['camera']))

    def test_flight_is_slow_inside_a_curve_and_a_ride_ends_where_it_is(self):
        viewer = self.start('hilbert-cube', '-n', 7, '--camera', '0,0,300,-60.5,60.5,-240.5')
        # A tap moves for a sixtieth of a second. In the open that would be 2 segments.
        start = viewer.state()['camera']['eye']
        self.assertLess(math.dist(viewer.press('w')['camera']['eye'], start), 0.3)
        self.assertNotEqual(viewer.settled()['camera']['eye'], start)

        viewer.press('r')
        viewer.until(lambda state: math.hypot(*state['camera']['eye']) < 10)
        viewer.press('Escape')
        self.assertLess(math.hypot(*viewer.settled()['camera']['eye']), 50)

    def test_views_are_saved_flown_through_and_filmed(self):
        self.model.write_text('axiom: F[&F][^F]\nlook: studio\n')
        viewer = self.start(self.model)
        self.assertIn('two saved views', viewer.press('p')['notices'])
        viewer.press('1', 'k')
        first = viewer.settled()['camera']
        viewer.press('3', 'k')
        last = viewer.settled()['camera']
        viewer.press('7', 'p')
        self.assertAlmostEqual(viewer.until(lambda state: 30 < state['camera']['yaw'] < 60)['camera']['pitch'], 0)
        self.assertLess(math.dist(viewer.settled()['camera']['eye'], last['eye']), 0.01)
        viewer.press('p')
        stopped = viewer.press('Escape')
        self.assertFalse(stopped['moving'])
        self.assertLess(stopped['camera']['yaw'] - first['yaw'], 60)

        viewer.press('ctrl+s', 'shift+p')
        for field, value in ('Width, px', 48), ('Height, px', 32), ('Frames', 2):
            viewer.click(field)
            viewer.press('ctrl+a')
            viewer.type(f'{value}')
        viewer.click('Frames label')
        viewer.press('Return')
        viewer.until(lambda state: 'File name' in state['controls'])
        viewer.type('film.png\n')
        viewer.until(lambda state: '2 frames' in state['notices'])
        text = subprocess.run([BINARY, 'export', next(self.folder.glob('film*1.png')), '--format', 'lsys', '-o', '-'],
                              capture_output=True, text=True, check=True).stdout
        self.assertRegex(text, r'camera: (90|89\.99)')

    def test_marks_follow_the_layout_and_flight_keys_their_place(self):
        def use(*layout):
            subprocess.run(['setxkbmap', '-display', self.display.name, *layout], check=True)
            viewer.send()

        def press(*codes):
            """By X11's numbers for physical keys, held together."""
            viewer.send(*(word for code in codes for word in ('keydown', code)),
                        *(word for code in reversed(codes) for word in ('keyup', code)))
            return viewer.settled()

        control, shift, alt_gr, us_w, us_q = 37, 50, 108, 25, 24
        self.settings.write_text('{"welcomed": true}')
        viewer = self.start(self.model)
        viewer.send()
        self.addCleanup(subprocess.run, ['setxkbmap', '-display', self.display.name, 'us'])
        for layout, more, fewer, larger, smaller in (
                (['de'], (alt_gr, 18), (alt_gr, 17), (control, shift, 19), (control, 61)),
                (['fr'], (alt_gr, 20), (alt_gr, 14), (control, 21), (control, 15)),
                (['us', '-variant', 'dvorak'], (21,), (20,), (control, 35), (control, 48))):
            with self.subTest(layout):
                use(*layout)
                self.assertEqual(press(*more)['segments'], 64)
                self.assertEqual(press(34)['segments'], 64)
                state = press(*fewer)
                self.assertEqual((state['segments'], state['camera']['orthographic']), (16, True))
                self.assertGreater(press(*larger)['scale'], 1)
                state = press(*smaller)
                self.assertEqual(state['scale'], 1)
                self.assertLess(press(us_w)['camera']['distance'], state['camera']['distance'])
        viewer.press('bracketright')
        self.assertEqual(press(control, us_q)['question'], '')
