import os
import subprocess

from driver import PATIENCE
from window_case import BINARY, WindowCase

POSTS = 'axiom: [F(2)] &(90) f(4) ^(90) F(2)\nwidth: 0.3\nlook: studio\ncamera: 10, 0, 8, 0, 1, 0, 35\n'


def text_of(picture):
    return subprocess.run([BINARY, 'export', picture, '--format', 'lsys', '-o', '-'], capture_output=True, text=True,
                          check=True).stdout


class Pictures(WindowCase):
    def reach(self, viewer, control):
        """Scrolls the panel down to a control."""
        viewer.send('mousemove', 8, 200)
        for _ in range(30):
            if control in viewer.send()['controls']:
                break
            viewer.send('click', 5)
        return viewer.click(control)

    def test_the_guide_shows_the_poster_which_may_be_a_jpeg_and_opens_again(self):
        self.settings.write_text('{"welcomed": true, "poster_width": 90, "poster_height": 240}')
        shots = self.folder / 'shots'
        viewer = self.start(self.model, '--screenshot-dir', shots)
        for control in 'Shape section', 'Poster section', 'Frame guide':
            self.reach(viewer, control)
        state = viewer.settled()
        left, top, right, bottom = state['controls']['picture']
        self.assertAlmostEqual((right - left) / (bottom - top), 90 / 240, delta=0.002)

        viewer.click('File type')
        viewer.click('JPEG')
        viewer.click('Save poster')
        viewer.until(lambda state: 'Saved' in state['notices'])
        poster = shots / 'koch-seed1.jpg'
        self.assertTrue(poster.read_bytes().startswith(b'\xff\xd8'))
        distance = float(text_of(poster).split('camera:')[1].split(',')[2])
        self.assertAlmostEqual(distance / state['camera']['distance'], 1, delta=0.005)

        viewer.kill()
        viewer = self.start(poster, '--screenshot-dir', shots)
        self.assertIn('# A comment that must survive.', viewer.state()['text'])
        viewer.press('F12', 'ctrl+F12')
        viewer.until(lambda state: state['pictures'] == 0)
        self.assertEqual(sorted(shot.name for shot in shots.iterdir()),
                         ['koch-seed1-2.jpg', 'koch-seed1.jpg', 'koch-seed1.png'])

    def test_a_click_focuses_the_lens_in_one_step_of_undo(self):
        self.model.write_text(POSTS)
        viewer = self.start(self.model)
        viewer.press('l')
        self.assertIn('nothing there', viewer.click('picture', 0.9, 0.2)['notices'])
        state = viewer.click('picture')
        self.assertIn('lens aperture: 0.4', state['text'])
        focus = [float(number) for number in state['text'].split('lens focus:')[1].splitlines()[0].split(',')]
        for got, wanted in zip(focus, (0.02, 1, 0.12)):
            self.assertAlmostEqual(got, wanted, delta=0.05)
        self.assertIsNone(viewer.settled()['picked'])
        self.assertEqual(viewer.press('ctrl+z')['text'], POSTS)

    def test_a_picture_goes_to_the_clipboard_of_x11_or_of_wayland(self):
        def paste(kind):
            return subprocess.run(['xclip', '-display', self.display.name, '-selection', 'clipboard', '-o', '-t', kind],
                                  capture_output=True, check=True, timeout=PATIENCE).stdout

        def copy(viewer):
            viewer.press('ctrl+c', 'F12')
            state = viewer.until(lambda state: state['pictures'] == 0)
            self.assertIn('Copied', state['notices'])

        # With a long comment, the picture takes several requests to hand over.
        self.model.write_text(self.model.read_text() + ''.join(f'# {os.urandom(40).hex()}\n' for _ in range(6000)))
        viewer = self.start(self.model, '--screenshot-dir', self.folder, WAYLAND_DISPLAY='absent')
        copy(viewer)
        screenshot = (self.folder / 'koch-seed1.png').read_bytes()
        self.assertIn(b'image/png', paste('TARGETS'))
        self.assertEqual(paste('image/png'), screenshot)

        tool = self.folder / 'bin/wl-copy'
        tool.parent.mkdir()
        tool.write_text('#!/bin/sh\n[ "$*" = "--type image/png" ] && /bin/cat >copied.png\n')
        tool.chmod(0o755)
        copy(viewer)
        self.assertEqual((self.folder / 'copied.png').read_bytes(), screenshot)
