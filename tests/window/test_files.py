import json

from window_case import KOCH, WindowCase


class Files(WindowCase):
    def test_save_as_and_reopen_keep_the_text_and_the_view(self):
        viewer = self.start('koch-snowflake')
        self.append(viewer, '# mine')
        turned = viewer.drag('picture', 0.4, 0.6)['camera']
        viewer.press('ctrl+s')
        viewer.place('File name')
        viewer.type('koch\n')
        viewer.until(lambda state: 'Replace koch.lsys' in state['question'])
        viewer.click('Choose another name')
        viewer.place('File name')
        saved = viewer.type('my flake\n')
        self.assertFalse(saved['modified'])
        self.assertEqual((self.folder / 'my flake.lsys').read_text(), saved['text'])
        self.assertEqual(self.model.read_text(), KOCH)
        self.display.xdotool('key', 'ctrl+q')
        self.assertEqual(viewer.ended(), 0)

        viewer = self.start(self.model)
        viewer.click('File menu')
        viewer.click('my flake.lsys')
        reopened = viewer.settled()
        self.assertIn('# mine', reopened['text'])
        self.assertAlmostEqual(reopened['camera']['yaw'], turned['yaw'], delta=0.01)
        self.assertAlmostEqual(reopened['camera']['distance'] / turned['distance'], 1, delta=1e-3)

    def test_a_new_model_is_ready_to_be_typed_in(self):
        viewer = self.start(self.model)
        seedling = viewer.press('ctrl+n')['text']
        self.assertEqual(viewer.type('season: 0.5')['text'], seedling + 'season: 0.5')

    def test_the_desktops_dialog_is_used_where_there_is_one(self):
        odd = self.folder / '$(a) "b";.lsys'
        odd.write_text('axiom: FFF\n')
        self.give_desktop_dialog(f"printf '%s\\n' '{odd}'")
        viewer = self.start(self.model)
        viewer.press('ctrl+o')
        viewer.until(lambda state: state['segments'] == 3)

    def test_a_dropped_file_opens_or_says_why_not(self):
        viewer = self.start('koch-snowflake')
        self.desktop().drop(self.folder)
        viewer.until(lambda state: 'is a directory' in state['notices'])
        self.desktop().drop(self.model.rename(self.folder / 'my Bäume.lsys'))
        self.assertEqual(viewer.until(lambda state: state['name'] == 'my Bäume')['text'], KOCH)

    def test_a_change_from_outside_reloads_or_asks(self):
        viewer = self.start(self.model, '-n', 1)
        camera = viewer.state()['camera']
        self.model.write_text(KOCH.replace('axiom: F', 'axiom: FF'))
        viewer.until(lambda state: state['segments'] == 8)
        reloaded = viewer.settled()
        self.assertEqual((reloaded['camera'], reloaded['modified']), (camera, False))

        mine = self.append(viewer, '# mine')['text']
        self.model.write_text('axiom: FFF\n')
        self.assertEqual(viewer.until(lambda state: state['question'])['text'], mine)
        self.assertEqual(viewer.click('Keep my edits')['text'], mine)
        self.model.write_text('axiom: FFFFF\n')
        viewer.click('Reload')
        viewer.until(lambda state: state['segments'] == 5)
        self.assertEqual(viewer.press('ctrl+z')['text'], mine)

    def test_edits_outlast_a_kill_and_quitting_asks(self):
        viewer = self.start(self.model)
        self.append(viewer, '# not saved')
        viewer.until(lambda state: state['copied'])
        viewer.kill()

        viewer = self.start('koch-snowflake')
        self.assertEqual(viewer.click('Restore')['text'], KOCH + '# not saved')
        self.assertIn('Save your edits', viewer.press('ctrl+q')['question'])
        self.assertEqual(viewer.press('Escape')['question'], '')
        self.desktop().ask_to_close()
        viewer.until(lambda state: state['question'])
        self.display.xdotool('key', 'Return')
        self.assertEqual(viewer.ended(), 0)
        self.assertEqual(self.model.read_text(), KOCH + '# not saved')
        self.assertEqual(list(self.folder.glob('home/.local/state/linden/unsaved/*')), [])

    def test_a_damaged_settings_file_does_not_stop_the_start(self):
        self.settings.write_text('{"window_width": -5, "recent_files": [1, \0')
        viewer = self.start(self.model)
        viewer.click('Got it')
        viewer.until(lambda state: json.loads(self.settings.read_text())['welcomed'])
        self.assertEqual(sorted(path.name for path in self.folder.iterdir() if path.suffix != '.new'),
                         ['home', 'koch.lsys', 'log.txt', 'report.json'])
