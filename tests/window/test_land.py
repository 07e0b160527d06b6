from window_case import WindowCase


class Land(WindowCase):
    def test_the_panel_adds_undergrowth_and_snow(self):
        self.model.write_text('axiom: F[&F]F\nterrain: hills\nundergrowth mix: this x0.1\n')
        viewer = self.start(self.model)
        viewer.click('Shape section')
        viewer.click('Land section')
        viewer.drag('Snow', 0.1, 0.8)
        viewer.until(lambda state: 'snow: 0.' in state['text'])
        viewer.click('Undergrowth')
        viewer.until(lambda state: 'undergrowth: 3000' in state['text'])
