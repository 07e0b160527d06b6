"""Images and shapes of the user's own, picked and dropped in the real window."""

import shutil
import struct
import zlib

from window_case import WindowCase

TWIG = 'axiom: F [&F ~leaf] F ~leaf\nlook: paper\n'
TRIANGLE = 'mtllib paint.mtl\nusemtl red\nv 0 0 0\nv 1 2 0\nv -1 2 0\nf 1 2 3\n'


def png(grey):
    def chunk(kind, data):
        return struct.pack('>I4s', len(data), kind) + data + struct.pack('>I', zlib.crc32(kind + data))

    return (b'\x89PNG\r\n\x1a\n' + chunk(b'IHDR', struct.pack('>IIBBBBB', 2, 2, 8, 0, 0, 0, 0)) +
            chunk(b'IDAT', zlib.compress(bytes([0, grey, grey]) * 2)) + chunk(b'IEND', b''))


class OwnParts(WindowCase):
    def setUp(self):
        super().setUp()
        self.model = self.folder / 'model/twig.lsys'
        self.model.parent.mkdir()
        self.model.write_text(TWIG)
        self.art = self.folder / 'art'
        self.art.mkdir()
        (self.art / 'my bark.png').write_bytes(png(90))
        (self.art / 'Flag.obj').write_text(TRIANGLE)
        (self.art / 'paint.mtl').write_text('newmtl red\nKd 1 0 0\n')

    def test_dropped_files_are_asked_about_and_travel_in_a_screenshot(self):
        viewer = self.start(self.model)
        desktop = self.desktop()
        for name, answer, line in (('my bark.png', 'Cancel', TWIG), ('my bark.png', 'Bark', 'bark image: my bark.png'),
                                   ('my bark.png', 'Terrain', 'terrain: my bark.png'),
                                   ('Flag.obj', '~leaf', 'shape leaf = Flag/Flag.obj')):
            desktop.drop(self.art / name)
            viewer.until(lambda state: state['question'] == f'What is {name} for?')
            self.assertIn(line, viewer.click(answer)['text'])
        self.assertEqual(viewer.settled()['error_line'], 0)
        viewer.press('F12')
        viewer.until(lambda state: 'Saved' in state['notices'])
        picture = next((self.folder / 'home').rglob('twig-*.png'))

        shutil.rmtree(self.art)
        desktop.drop(picture)
        viewer.click("Don't save")
        viewer.until(lambda state: state['name'] == picture.stem)
        self.assertEqual(viewer.settled()['error_line'], 0)
        self.give_desktop_dialog(f'echo {self.folder}/kept.lsys')
        viewer.press('ctrl+s')
        viewer.until(lambda state: state['name'] == 'kept')
        self.assertEqual(viewer.settled()['error_line'], 0)
        self.assertIn('shape leaf = kept-files/Flag/Flag.obj', (self.folder / 'kept.lsys').read_text())
        self.assertIn('Kd 1 0 0', (self.folder / 'kept-files/Flag/paint.mtl').read_text())
        self.assertEqual((self.folder / 'kept-files/my bark.png').read_bytes(), png(90))

    def test_the_panel_picks_files_and_they_outlast_a_kill(self):
        viewer = self.start(self.model)
        viewer.click('Shape section')
        viewer.click('Your own parts section')
        self.give_desktop_dialog(f'echo "{self.art}/my bark.png"')
        viewer.click('Choose a file for Leaf image')
        viewer.until(lambda state: 'leaf image: my bark.png' in state['text'])
        self.give_desktop_dialog(f'echo {self.art}/Flag.obj')
        viewer.send('mousemove', *viewer.place('Your own parts section'), 'click', '--repeat', 9, '--delay', 1, 5)
        viewer.click('Add a shape…')
        viewer.until(lambda state: 'shape flag = Flag/Flag.obj' in state['text'])
        viewer.settled()
        self.assertNotIn('flag', viewer.click('Use no file for ~flag')['text'].lower())
        viewer.until(lambda state: state['copied'])
        viewer.kill()

        viewer = self.start(self.model)
        self.assertIn('leaf image: my bark.png', viewer.click('Restore')['text'])
        self.assertEqual(viewer.settled()['error_line'], 0)

    def test_a_named_file_is_read_again_when_it_changes(self):
        self.model.write_text(TWIG + 'leaf image: leaf.png\n')
        viewer = self.start(self.model)
        self.assertEqual(viewer.state()['error_line'], 3)
        leaf = self.model.with_name('leaf.png')
        leaf.write_bytes(png(1))
        viewer.until(lambda state: state['segments'] == 3 and state['error_line'] == 0)
        leaf.write_bytes(png(1)[:40])
        self.assertFalse(viewer.until(lambda state: state['error_line'] == 3)['modified'])
