import json
import subprocess

from window_case import WindowCase


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def inside(a, b):
    return b[0] <= a[0] and b[1] <= a[1] and a[2] <= b[2] and a[3] <= b[3]


class Layout(WindowCase):
    def test_a_small_window_with_large_text_can_be_used(self):
        self.settings.write_text(json.dumps({'window_width': 800, 'window_height': 600, 'interface_scale': 2}))
        viewer = self.start(self.model)
        window = (0, 0, 800, 600)

        def check(*names):
            controls = viewer.settled()['controls']
            for name in names:
                self.assertTrue(inside(controls[name], window), name)
            return controls

        self.assertEqual(viewer.state()['scale'], 2)
        controls = check('Window menu', 'Gallery', 'Iterations', 'Got it')
        self.assertFalse(overlap(controls['Got it'], controls['picture']))
        viewer.click('Got it')
        left, top, right, bottom = check('picture')['picture']
        self.assertGreaterEqual(min(right - left, bottom - top), 280)
        viewer.drag('Iterations', 0.5, 0.05)
        self.assertLess(viewer.settled()['segments'], 16)

        viewer.click('Window menu')
        check('Smaller text')
        viewer.press('Escape')
        viewer.click('Rules')
        left, top, right, bottom = check('text', 'picture')['text']
        self.assertGreaterEqual(bottom - top, 300)
        viewer.click('Close the rules')
        viewer.press('ctrl+o')
        check('File name', 'Cancel')
        viewer.press('Escape', 'ctrl+q')
        check('Save', "Don't save", 'Cancel')
        viewer.press('Escape', 'ctrl+g')
        self.assertIn('oak', check('Search'))

    def test_the_first_click_scrolls_to_its_rule_and_every_error_is_listed(self):
        self.model.write_text('axiom: A\niterations: 1\nwidth: 0.3\n' + '# filler\n' * 120 + 'A -> F\n' + '#\n' * 40)
        viewer = self.start(self.model)
        viewer.click('picture')
        controls = viewer.until(lambda state: 'picked symbol' in state['controls'])['controls']
        self.assertTrue(inside(controls['picked symbol'], controls['text']))

        controls = self.append(viewer, 'angel: 5\nB -> F(1\nstep: (')['controls']
        self.assertLessEqual({'mistake 1', 'mistake 2', 'mistake 3'}, controls.keys())
        viewer.click('mistake 2')
        self.assertIn('B -> F#(1', viewer.type('#')['text'])

    def test_a_tooltip_leaves_its_value_in_view_and_thumbnails_are_there_at_once(self):
        viewer = self.start(self.model)
        self.display.xdotool('mousemove', *viewer.place('bend'))
        controls = viewer.until(lambda state: 'tooltip' in state['controls'])['controls']
        for name in 'bend', 'bend value':
            self.assertFalse(overlap(controls['tooltip'], controls[name]))

        viewer.click('Gallery')
        viewer.type('koch')
        self.assertGreater(viewer.state()['thumbnails'], 3)

    def test_a_restart_offers_the_last_model(self):
        def restart(viewer):
            viewer.send()
            viewer.kill()
            # With no iterations the opening tree is quick to draw.
            return self.start('-n', 0)

        viewer = restart(self.start(self.model))
        viewer.click('Reopen')
        state = viewer.settled()
        self.assertEqual((state['name'], state['segments']), ('koch', 16))
        self.assertNotIn('Reopen', state['controls'])

        self.model.unlink()
        viewer = restart(viewer)
        self.assertNotIn('Reopen', viewer.state()['controls'])
        viewer.press('ctrl+g')
        viewer.type('koch-snowflake\n')
        self.assertEqual(restart(viewer).click('Reopen')['name'], 'koch-snowflake')

    def test_chinese_japanese_and_korean_come_from_a_font_of_the_system(self):
        lines = '木林', 'きの', '나무', '\u0378\u0379'
        self.model.write_text(''.join(f'# {line}\n' for line in lines) + 'axiom: F\n')
        viewer = self.start(self.model)
        left, top, _, _ = map(int, viewer.click('Rules')['controls']['text'])
        viewer.until(lambda state: state['resting'])
        screen = subprocess.run(['ffmpeg', '-v', 'error', '-f', 'x11grab', '-draw_mouse', '0', '-i', self.display.name,
                                 '-frames:v', '1', '-vf', f'crop=40:80:{left + 48}:{top + 8}', '-pix_fmt', 'gray',
                                 '-f', 'rawvideo', '-'], capture_output=True, check=True).stdout
        # Placeholders, as on the last line, would all look alike.
        drawn = {bytes(value > 70 for value in screen[line * 800:(line + 1) * 800]) for line in range(4)}
        self.assertEqual(len(drawn), 4)
