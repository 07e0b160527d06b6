import struct
import time
from pathlib import Path

from window_case import KOCH, WindowCase

POST = 'axiom: F\nwidth: 0.5\nlook: studio\n'


def size_of(png):
    return struct.unpack('>II', png.read_bytes()[16:24])


class Viewing(WindowCase):
    def test_mouse_and_keys_move_the_camera(self):
        self.model.write_text(POST)
        viewer = self.start(self.model)
        home = viewer.state()['camera']

        viewer.click('picture', 0.5, 0.3, times=2)
        self.assertGreater(viewer.settled()['camera']['pivot'][1], home['pivot'][1] + 0.1)
        viewer.press('f')
        self.assertEqual(viewer.settled()['camera'], home)

        orbited = viewer.drag('picture', 0.3, 0.4)['camera']
        self.assertLess(orbited['yaw'], home['yaw'] - 10)
        self.assertEqual(orbited['pivot'], home['pivot'])

        viewer.press('1', '5')
        front = viewer.settled()['camera']
        self.assertEqual((front['yaw'], front['pitch'], front['orthographic']), (0, 0, True))
        panned = viewer.drag('picture', 0.3, 0.5, button=3)['camera']
        self.assertLess(panned['pivot'][0], front['pivot'][0])

        viewer.click('picture', button=4)
        self.assertLess(viewer.settled()['camera']['distance'], front['distance'])

        before = viewer.press('5')['camera']
        viewer.send('keydown', 'w')
        viewer.until(lambda state: state['camera']['pivot'][2] < before['pivot'][2] - 0.1)
        viewer.send('keyup', 'w')

        self.assertTrue(viewer.press('shift+f')['flying'])
        viewer.send('mousemove_relative', 5, 0)
        self.assertLess(viewer.send('mousemove_relative', 60, 0)['camera']['yaw'], -3)
        self.assertFalse(viewer.press('Escape')['flying'])

    def test_the_status_line_names_the_gpu_and_times_only_a_moving_picture(self):
        self.model.write_text(POST)
        viewer = self.launch(self.model)
        first = viewer.until(lambda state: state['segments'] and 'gpu' in state['controls'] and state['resting'])
        self.assertIsNone(first['frame_seconds'])
        self.assertTrue(first['gpu'])

        viewer.press('t')
        self.assertGreater(viewer.until(lambda state: state['frame_seconds'] is not None)['frame_seconds'], 0)
        viewer.press('t')
        self.assertIsNone(viewer.until(lambda state: state['resting'])['frame_seconds'])

    def test_typing_applies_and_never_moves_the_camera(self):
        viewer = self.start(self.model)
        self.assertEqual(viewer.state()['segments'], 16)
        viewer.press('bracketright')
        self.assertEqual(viewer.settled()['segments'], 64)
        viewer.click('Rules')
        before = viewer.settled()

        after = self.append(viewer, '# wasdqe 1375 fn [] 100%s')
        self.assertEqual(after['text'], before['text'] + '# wasdqe 1375 fn [] 100%s')
        self.assertEqual(after['camera'], before['camera'])

        broken = self.append(viewer, '\n[')
        self.assertEqual((broken['error_line'], broken['segments']), (7, 64))
        viewer.press('ctrl+z')
        mended = self.append(viewer, '\nF means FF')
        self.assertEqual((mended['error_line'], mended['segments']), (0, 128))

    def test_a_drag_rewrites_its_number_and_is_one_step(self):
        viewer = self.start(self.model)
        viewer.drag('bend', 0.3, 0.6, 0.9, 1.2)
        self.assertEqual(viewer.settled()['text'], KOCH.replace('= 60', '= 120'))
        viewer.click('Step value')
        self.assertIn('step: 12.5\n', viewer.type('12,5\n')['text'])

        self.assertEqual(viewer.press('ctrl+z')['text'], KOCH.replace('= 60', '= 120'))
        undone = viewer.press('ctrl+z')
        self.assertEqual((undone['text'], undone['modified']), (KOCH, False))
        self.assertIn('= 120', viewer.press('ctrl+shift+z')['text'])

    def test_a_forest_of_other_models_hides_this_ones_shape(self):
        (self.folder / 'thistle.lsys').write_text(POST)
        self.model.write_text(POST + 'forest: 2\nforest mix: thistle.lsys')
        viewer = self.start(self.model)
        self.assertNotIn('Iterations', viewer.state()['controls'])
        self.assertIn('Iterations', self.append(viewer, ', this')['controls'])

    def test_screenshots_never_overwrite_and_open_as_the_scene(self):
        shots = self.folder / 'shots'
        viewer = self.start(self.model, '--screenshot-dir', shots, '--seed', 7)
        taken = viewer.drag('picture', 0.4, 0.5)
        viewer.press('F12', 'ctrl+F12', 'shift+F12')
        state = viewer.until(lambda state: state['pictures'] == 0)
        self.assertIn(str(shots / 'koch-seed7-3.png'), state['notices'])
        left, top, right, bottom = state['controls']['picture']
        self.assertEqual(size_of(shots / 'koch-seed7.png'), (right - left, bottom - top))
        self.assertEqual(size_of(shots / 'koch-seed7-3.png'), (3 * (right - left), 3 * (bottom - top)))
        self.assertEqual([(shots / name).read_bytes()[25] for name in ('koch-seed7.png', 'koch-seed7-2.png')], [2, 6])
        viewer.kill()

        reopened = self.start(shots / 'koch-seed7.png').state()
        self.assertEqual(reopened['camera'], taken['camera'])
        self.assertIn('# A comment that must survive.', reopened['text'])

    def test_a_cancelled_poster_leaves_no_file(self):
        self.settings.write_text('{"welcomed": true, "poster_width": 16384, "poster_height": 16384}')
        viewer = self.start(self.model, '--screenshot-dir', 'shots')
        viewer.click('File menu')
        viewer.click('Save poster')
        viewer.click('Cancel')
        viewer.until(lambda state: 'cancelled' in state['notices'])
        self.assertEqual(list(self.folder.glob('shots/*')), [])

    def test_gallery_variations_and_viewpoints(self):
        viewer = self.start('koch-snowflake')
        viewer.click('Gallery')
        self.assertNotIn('koch-snowflake', viewer.type('dragon')['controls'])
        self.assertIn('dragon', viewer.press('Return')['name'])
        self.assertEqual(viewer.press('ctrl+z')['name'], 'koch-snowflake')

        plain = viewer.settled()['text']
        viewer.press('v')
        self.assertNotEqual(viewer.click('Variation 5')['text'], plain)
        self.assertEqual(viewer.press('ctrl+z')['text'], plain)

        viewer.click('Shape section')
        viewer.click('Camera section')
        viewer.send('click', '--repeat', 20, '--delay', 1, 5)
        viewer.press('3')
        viewer.click('Save this view')
        viewer.press('7')
        viewer.settled()
        viewer.click('1')
        camera = viewer.settled()['camera']
        self.assertEqual((camera['yaw'], camera['pitch']), (90, 0))

    def test_wind_plays_only_while_the_scene_has_some(self):
        viewer = self.start(self.model)
        viewer.press('shift+space')
        self.assertTrue(viewer.until(lambda state: not state['growing'])['moving'])
        viewer.press('ctrl+z')
        self.assertFalse(viewer.until(lambda state: not state['growing'])['moving'])

        self.append(viewer, '[')
        self.assertFalse(viewer.press('shift+space')['moving'])

    def test_growth_plays_and_an_idle_window_rests(self):
        viewer = self.start(self.model)
        self.assertTrue(viewer.press('space')['moving'])
        self.assertRegex(viewer.press('space')['text'], r'growth: 0\.\d+')

        viewer.until(lambda state: state['resting'] and state['copied'])
        stat = Path(f'/proc/{viewer.process.pid}/stat')
        ticks = lambda: sum(map(int, stat.read_text().split()[13:15]))
        frames, spent = viewer.state()['frames'], ticks()
        time.sleep(1.5)  # Nothing is awaited here: a slow machine can only make this easier to pass.
        self.assertEqual(viewer.state()['frames'], frames)
        self.assertLessEqual(ticks() - spent, 2)
