"""Shaping a model by hand: curves, the envelope, cuts, and a forest's species."""
import json
import re
import subprocess

from window_case import BINARY, WindowCase

# A stem up the middle of the picture, with a twig to each side at each node. Its bounds are 4 wide and 6 high.
PLANT = """axiom: A(0)
iterations: 3
width: 0.2
param top = 1 [0, 3]
curve reach = 0 2, 1 (3 / 2), 2 top  # a twig's length at each node
A(n) -> F(2) [+F(reach(n))] [-F(reach(n))] A(n + 1)
"""


def line(state, start):
    return next(each for each in state['text'].split('\n') if each.startswith(start))


def numbers(text):
    return [float(each) for each in re.findall(r'-?[\d.]+', text)]


def answered(viewer):
    return viewer.until(lambda state: not state['tracing'] and not state['growing'] and not state['moving'])


def pull(viewer, control, right, down):
    """Drags the control by so many pixels, in two moves."""
    x, y = viewer.place(control)
    viewer.send('mousemove', x, y, 'mousedown', 1)
    viewer.send('mousemove', x + right // 2, y + down // 2)
    viewer.send('mousemove', x + right, y + down)
    viewer.send('mouseup', 1)
    return viewer.settled()


class Shaping(WindowCase):
    def begin(self, text, *sections):
        self.model.write_text(text)
        viewer = self.start(self.model)
        for section in sections:
            viewer.click(f'{section} section')
        return viewer

    def test_a_curves_points_are_dragged_added_and_removed(self):
        viewer = self.begin(PLANT, 'Shape', 'Curves')
        state = pull(viewer, 'reach point 2', 40, 0)
        self.assertRegex(line(state, 'curve'), r"= 0 2, 1\.\d+ \(3 / 2\), 2 top  # a twig's")
        self.assertEqual(viewer.press('ctrl+z')['text'], PLANT)

        state = pull(viewer, 'reach point 3', 0, -20)
        self.assertEqual(line(state, 'curve'), line({'text': PLANT}, 'curve'))
        self.assertGreater(numbers(line(state, 'param'))[0], 1.2)
        # A point cannot pass its neighbour.
        self.assertEqual(pull(viewer, 'reach point 1', 220, 0)['error_line'], 0)
        viewer.press('ctrl+z', 'ctrl+z')

        self.assertRegex(line(viewer.click('reach curve', 0.25, 0.8, times=2), 'curve'), r'= 0 2, 0\.\d+ 1\.\d+, 1 \(')
        self.assertEqual(viewer.click('reach point 2', button=3)['text'], PLANT)

    def test_the_envelope_has_controls_and_handles(self):
        viewer = self.begin(PLANT, 'Shape', 'Params', 'Envelope')
        viewer.click('Envelope')
        viewer.click('Box')
        made = viewer.settled()
        self.assertEqual(line(made, 'prune'), 'prune: on')
        self.assertLess(made['segments'], 9)
        sizes = numbers(line(made, 'envelope: box'))

        for index, (name, right, down) in enumerate([('width', 30, 0), ('height', 0, -30), ('base', 0, -30)]):
            dragged = numbers(line(pull(viewer, f'envelope {name}', right, down), 'envelope: box'))
            self.assertGreater(dragged.pop(index), sizes[index])
            self.assertEqual(dragged, sizes[:index] + sizes[index + 1:])
            self.assertEqual(viewer.press('ctrl+z')['text'], made['text'])
            viewer.settled()
        viewer.click('Prune')
        self.assertEqual(viewer.settled()['segments'], 9)

    def test_the_envelope_shows_while_it_changes(self):
        (self.folder / 'cage.obj').write_text('v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n')
        viewer = self.begin(PLANT + 'envelope: cage.obj 5, 5 + top\n')
        self.assertNotIn('envelope wires', viewer.state()['controls'])
        self.assertIn('envelope wires', viewer.drag('top', 0.5, 0.8)['controls'])
        viewer.until(lambda state: 'envelope wires' not in state['controls'])

    def test_a_cut_is_saved_outlasts_changes_and_can_be_undone(self):
        viewer = self.begin(PLANT)
        viewer.click('picture')
        self.assertEqual(answered(viewer)['picked']['lit'], [6, 0])
        viewer.click('Cut off')
        state = viewer.until(lambda state: state['segments'] == 3)
        self.assertRegex(line(state, 'cut branches'), r': [0-9a-f]{12}$')
        viewer.press('bracketright')
        viewer.drag('top', 0.5, 0.8)
        self.assertEqual(viewer.settled()['segments'], 3)

        viewer.press('ctrl+s')
        stats = subprocess.run([BINARY, 'stats', self.model], capture_output=True, check=True).stdout
        self.assertEqual(json.loads(stats)['segments'], 3)
        subprocess.run([BINARY, 'export', self.model, '-o', self.folder / 'cut.csv'], capture_output=True, check=True)
        self.assertEqual(len((self.folder / 'cut.csv').read_text().splitlines()), 1 + 3)

        viewer.press('ctrl+z', 'ctrl+z', 'ctrl+z')
        self.assertEqual(viewer.settled()['segments'], 9)

    def test_a_click_on_a_forests_tree_opens_its_species(self):
        (self.folder / 'post.lsys').write_text('axiom: F(4)\nwidth: 3\n')
        viewer = self.begin('axiom: F\nforest: 1\nforest mix: post.lsys\nlook: studio\n')
        camera = viewer.state()['camera']
        viewer.click('picture')
        self.assertEqual(viewer.until(lambda state: state['name'] == 'post')['text'], 'axiom: F(4)\nwidth: 3\n')
        viewer.settled()
        viewer.press('ctrl+z')
        state = viewer.settled()
        self.assertEqual((state['name'], state['camera']), ('koch', camera))

        # With unsaved edits a stray click must not ask about them, so it takes a button.
        viewer.press('n')
        viewer.settled()
        viewer.click('picture')
        self.assertEqual(answered(viewer)['question'], '')
        self.assertIn('Save your edits', viewer.click('Open the species')['question'])
