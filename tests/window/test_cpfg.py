from test_picking import answered
from window_case import WindowCase

PLANT = """#define LENGTH 2.0
Lsystem: 1
derivation length: 3
Axiom: A(2)
A(n) --> F(LENGTH)[+F(n)][-F(n)]A(n - 0.5)
endlsystem
"""


class CpfgModels(WindowCase):
    def setUp(self):
        super().setUp()
        self.model = self.folder / 'plant'
        self.model.mkdir()
        (self.model / 'plant.l').write_text(PLANT)
        (self.model / 'plant.v').write_text('angle increment: 90\ninitial line width: 0.1\n')

    def test_picking_steps_and_sliders(self):
        viewer = self.start(self.model)
        viewer.click('picture')
        self.assertEqual(answered(viewer)['picked'],
                         {'summary': 'F(2), from line 5', 'ancestors': ['A(2)', 'A(1.5)', 'F(2)'], 'lit': [6, 0]})
        viewer.press('Escape', 'bracketright')
        state = viewer.until(lambda state: state['segments'] == 12)
        self.assertEqual(state['text'], PLANT + '// linden: iterations: 4\n')
        text = viewer.drag('LENGTH', 0.5, 0.9)['text']
        self.assertGreater(float(text.split()[2]), 2)

    def test_a_changed_view_file_is_read_again(self):
        viewer = self.start(self.model)
        (self.model / 'plant.v').write_text('#error broken\n')
        viewer.until(lambda state: state['error_line'] == 1)
        (self.model / 'plant.v').write_text('angle increment: 30\n')
        viewer.until(lambda state: state['error_line'] == 0)
