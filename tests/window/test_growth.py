"""Growth through iterations, and the younger stages of a long derivation."""
import re

from window_case import WindowCase

# A flat figure is quick to draw in software.
PLANT = """axiom: A
iterations: 4
width: 0.1
A -> F [+F(iteration / 4)] [-F(iteration / 4)] A
"""


def setting(state, key):
    found = re.search(rf'^{key}: (.*)$', state['text'], re.MULTILINE)
    return found and found[1]


class Growth(WindowCase):
    def setUp(self):
        super().setUp()
        self.model.write_text(PLANT)

    def test_space_plays_the_years_with_the_camera_steady_and_derives_none_again(self):
        viewer = self.start(self.model)
        before = viewer.state()
        viewer.press('space')
        viewer.until(lambda state: 0.5 < state['age'] < 4)
        viewer.press('space')
        paused = viewer.settled()
        self.assertEqual(float(setting(paused, 'shown age')), paused['age'])
        self.assertLess(paused['age'], 4)
        self.assertEqual(setting(paused, 'iterations'), '4')
        self.assertEqual(paused['camera'], before['camera'])

        self.assertGreaterEqual(viewer.press('space')['age'], paused['age'])
        after = viewer.settled()
        for key in 'text', 'age', 'camera', 'steps_taken':
            self.assertEqual(after[key], before[key], key)

    def test_the_slider_takes_fractions_only_where_the_model_grows_by_step(self):
        viewer = self.start(self.model)
        viewer.drag('Iterations', 0.5, 0.2, 0.3)
        state = viewer.settled()
        self.assertRegex(setting(state, 'iterations'), r'^2\.\d+$')
        self.assertEqual(state['steps_taken'], 4)
        self.assertEqual(setting(viewer.press('bracketleft'), 'iterations'), '2')
        viewer.kill()

        self.model.write_text(PLANT.replace('iteration /', '1 /'))
        viewer = self.start(self.model)
        viewer.drag('Iterations', 0.2, 0.3)
        self.assertRegex(setting(viewer.settled(), 'iterations'), r'^\d+$')

    def test_a_long_derivation_shows_its_younger_stages(self):
        # Each step works through a long word that draws nothing.
        self.model.write_text('axiom: B(17) A\niterations: 300\nwidth: 0.1\nA -> F [+F] A\n'
                              'B(n) : n > 0 becomes B(n - 1) B(n - 1)\nB(n) : turtle.y + n > 1 -> F\n')
        viewer = self.launch(self.model)
        state = viewer.until(lambda state: state['younger'])
        self.assertTrue(state['growing'])
        self.assertLess(state['age'], 300)
        self.assertEqual(state['gl_errors'], 0)
