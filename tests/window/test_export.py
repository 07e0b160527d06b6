import re
import xml.etree.ElementTree as ElementTree

from window_case import WindowCase


class ExportTest(WindowCase):
    def export(self, viewer, name):
        viewer.click('Choose a file…')
        viewer.place('File name')
        viewer.type(name + '\n')

    def choose(self, viewer, target):
        viewer.press('ctrl+e')
        viewer.click('Export as')
        viewer.click(target)

    def test_the_dialog_passes_on_its_format_and_options(self):
        viewer = self.start(self.model)
        self.choose(viewer, '.svg: plotters, lasers, print')
        viewer.click('Size, mm')
        viewer.type('50')
        self.export(viewer, 'curve')
        viewer.until(lambda state: 'curve.svg: 1 path' in state['notices'])
        self.assertEqual(ElementTree.parse(self.folder / 'curve.svg').getroot().get('height'), '54mm')

        # An extension that is typed wins.
        viewer.press('ctrl+e')
        self.export(viewer, 'curve.csv')
        viewer.until(lambda state: 'curve.csv: 16 rows' in state['notices'])

    def test_the_dialog_previews_what_it_writes_within_a_budget_that_suits(self):
        def triangles(state):
            return [int(count.replace(',', '')) for count in re.findall(r'\d[\d,]*\d', state['exportPreview'])]

        viewer = self.start('spruce', '--set', 'look=paper')
        viewer.press('ctrl+e')
        (count,) = triangles(viewer.until(triangles))
        self.assertTrue(12000 < count <= 15000, count)
        viewer.click('LODs')
        shown = viewer.until(lambda state: len(triangles(state)) == 4)['exportPreview']
        self.export(viewer, 'spruce')
        viewer.until(lambda state: f'spruce.glb: {shown}' in state['notices'])

    def test_a_cancelled_export_leaves_no_file(self):
        viewer = self.start('hilbert-curve', '-n', 12)
        before = set(self.folder.iterdir())
        viewer.press('ctrl+e')
        self.export(viewer, 'big.csv')
        viewer.click('Cancel')
        viewer.until(lambda state: 'cancelled' in state['notices'])
        self.assertEqual({path.name for path in set(self.folder.iterdir()) - before if 'report' not in path.name}, set())

    def test_a_film_without_ffmpeg_says_so(self):
        viewer = self.start(self.model)
        self.choose(viewer, '.mp4: a film')
        self.export(viewer, 'film')
        viewer.until(lambda state: 'needs ffmpeg' in state['notices'])
