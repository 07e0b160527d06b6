import resource

from driver import Display, Viewer
from window_case import BINARY, KOCH, WindowCase


class Faults(WindowCase):
    def test_an_old_opengl_is_named(self):
        viewer = self.launch(self.model, MESA_GL_VERSION_OVERRIDE='2.1')
        self.assertEqual(viewer.ended(), 1)
        self.assertIn('needs OpenGL 3.3', viewer.log.read_text())

    def test_a_view_that_fails_at_some_iterations_is_told(self):
        self.model.write_text('axiom: F\niterations: 1\ncamera: 9 / iterations, 0\n'
                              'viewpoint 1: 9 / (iterations - 1), 0, 1, 0, 0, 0, 35\n')
        viewer = self.start(self.model)
        viewer.click('Shape section')
        viewer.click('Camera section')
        viewer.send('click', '--repeat', 20, '--delay', 1, 5)
        self.assertIn("'viewpoint 1' is not a finite number", viewer.click('1')['notices'])
        viewer.press('bracketleft')
        self.assertEqual(viewer.settled()['error_line'], 3)

    def test_a_tiny_or_hidden_window_carries_on(self):
        viewer = self.start(self.model)
        mine = self.append(viewer, '# mine')['text']
        window = self.display.window()
        for width, height in (1, 1), (330, 45), (40, 600):
            frames = viewer.state()['frames']
            self.display.xdotool('windowsize', window, width, height)
            viewer.until(lambda state: state['frames'] > frames and state['controls']['picture'][3] <= height)
        self.display.xdotool('windowunmap', '--sync', window, 'windowsize', window, 800, 600, 'windowmap', '--sync',
                             window, 'windowfocus', '--sync', window)
        state = viewer.until(lambda state: state['controls']['picture'][3] == 600)
        self.assertEqual((state['text'], state['gl_errors']), (mine, 0))

    def test_a_minimised_window_rests_and_resumes(self):
        viewer = self.start(self.model)
        desktop = self.desktop()
        viewer.press('t')
        desktop.set_minimised(True)
        yaw = viewer.until(lambda state: state['resting'])['camera']['yaw']
        desktop.set_minimised(False)
        viewer.until(lambda state: state['camera']['yaw'] != yaw)

    def test_a_home_that_cannot_be_written_is_told_and_saving_works(self):
        # Permissions would not stop root, but a file in the place of a folder does.
        viewer = self.start(self.model, HOME=str(self.model))
        viewer.until(lambda state: 'will not be remembered' in state['notices'])
        self.append(viewer, '# mine')
        viewer.until(lambda state: 'would not outlast a crash' in state['notices'])
        viewer.press('F12')
        viewer.until(lambda state: 'was not saved: cannot make the folder' in state['notices'])
        viewer.press('ctrl+s')
        self.assertEqual(self.model.read_text(), KOCH + '# mine')

    def test_a_full_disk_loses_neither_the_file_nor_the_edits(self):
        (self.folder / 'full.lsys').symlink_to('/dev/full')
        self.give_desktop_dialog(f'echo "{self.folder}/full.lsys"')
        viewer = self.start(self.model, '--screenshot-dir', 'shots')
        self.append(viewer, '# mine')
        viewer.press('ctrl+shift+s')
        state = viewer.until(lambda state: 'No space left on device' in state['notices'])
        self.assertEqual((state['text'], state['modified'], state['name']), (KOCH + '# mine', True, 'koch'))

        resource.prlimit(viewer.process.pid, resource.RLIMIT_FSIZE, (8000, 8000))
        viewer.press('shift+F12')
        viewer.until(lambda state: 'File too large' in state['notices'])
        self.assertEqual(list(self.folder.glob('shots/*')), [])

    def test_edits_outlast_the_display(self):
        display = Display('900x640')
        self.addCleanup(display.close)
        viewer = Viewer(BINARY, display, self.folder, self.model)
        self.addCleanup(viewer.kill)
        viewer.press('bracketright')
        viewer.until(lambda state: state['copied'])
        display.server.terminate()
        self.assertEqual(viewer.ended(), 1)
        self.assertIn('iterations: 3', self.start(self.model).click('Restore')['text'])
