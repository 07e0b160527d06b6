from window_case import WindowCase

# A stem up the middle of the picture, with a twig at each node. Its bounds are 4 wide and 6 high.
PLANT = """axiom: A(2)
iterations: 3
width: 0.2
A(n) -> F(2) [+F(n)] [-F(n)] A(n - 0.5)
"""


def answered(viewer):
    return viewer.until(lambda state: not state['tracing'] and not state['growing'] and not state['moving'])


class Picking(WindowCase):
    def setUp(self):
        super().setUp()
        self.model.write_text(PLANT)

    def pick_the_middle(self, viewer):
        viewer.click('picture')
        return answered(viewer)

    def test_a_click_shows_the_rule_and_the_ancestors(self):
        viewer = self.start(self.model)
        state = self.pick_the_middle(viewer)
        self.assertEqual(state['picked'],
                         {'summary': 'F(2), from line 4', 'ancestors': ['A(2)', 'A(1.5)', 'F(2)'], 'lit': [6, 0]})
        self.assertIn('text', state['controls'])
        self.assertFalse(state['typing'])
        self.assertFalse(state['modified'])

        viewer.click('ancestor 0')
        picked = answered(viewer)['picked']
        self.assertEqual((picked['summary'], picked['lit']), ('A(2), from line 1', [9, 0]))

        viewer.click('picture', 0.02, 0.5)
        self.assertIsNone(answered(viewer)['picked'])
        self.assertIsNotNone(self.pick_the_middle(viewer)['picked'])
        self.assertIsNone(viewer.press('Escape')['picked'])

    def test_a_drag_and_a_double_click_pick_nothing(self):
        viewer = self.start(self.model)
        viewer.drag('picture', 0.5, 0.6, 0.5)
        self.assertIsNone(answered(viewer)['picked'])
        viewer.click('picture', times=2)
        self.assertIsNone(answered(viewer)['picked'])

    def test_a_pick_follows_its_rule_until_the_geometry_changes(self):
        viewer = self.start(self.model)
        self.pick_the_middle(viewer)
        viewer.click('text')
        viewer.press('ctrl+Home')
        viewer.type('# A new first line\n')
        viewer.press('Escape')
        viewer.until(lambda state: state['picked'] and state['picked']['summary'] == 'F(2), from line 5')
        viewer.press('bracketright')
        self.assertIsNone(answered(viewer)['picked'])

    def test_a_screenshot_leaves_the_highlight_out(self):
        viewer = self.start(self.model, '--screenshot-dir', self.folder / 'shots')
        self.assertIsNotNone(self.pick_the_middle(viewer)['picked'])
        viewer.press('F12', 'Escape', 'F12')
        viewer.until(lambda state: state['pictures'] == 0)
        lit, plain = (shot.read_bytes() for shot in (self.folder / 'shots').iterdir())
        self.assertEqual(lit, plain)
