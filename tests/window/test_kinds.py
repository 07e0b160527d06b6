from window_case import WindowCase


class OtherKinds(WindowCase):
    def test_a_drag_pans_and_a_click_opens_a_julia_set(self):
        viewer = self.start('mandelbrot')
        home = viewer.state()['camera']
        viewer.drag('picture', 0.3, 0.5)
        viewer.press('3', '5', 't')
        panned = viewer.settled()
        self.assertEqual(panned['name'], 'mandelbrot')
        self.assertLess(panned['camera']['pivot'][0], home['pivot'][0])
        self.assertEqual((panned['camera']['yaw'], panned['camera']['orthographic']), (0, True))

        viewer.click('picture')
        julia = viewer.settled()
        self.assertIn('kind: julia', julia['text'])
        real = float(julia['text'].split('param real = ')[1].split()[0])
        self.assertAlmostEqual(real, panned['camera']['pivot'][0], delta=0.01)

        viewer.press('ctrl+z')
        back = viewer.settled()
        self.assertEqual((back['name'], back['camera']), ('mandelbrot', panned['camera']))
        self.assertEqual(back['gl_errors'], 0)

    def test_zoom_stops_at_the_limit_and_a_save_keeps_the_view(self):
        self.model.write_text('kind: mandelbrot\niterations: 100\ncamera: 0, 0, 6e-12, -1.5436890126920764, 0, 0\n')
        viewer = self.start(self.model)
        self.assertFalse(viewer.state()['at_zoom_limit'])
        viewer.click('picture', 0.7, 0.4, button=4, times=12)
        state = viewer.settled()
        self.assertAlmostEqual(state['camera']['distance'] / 3.1716e-12, 1, places=3)
        self.assertTrue(state['at_zoom_limit'])

        viewer.press('ctrl+s')
        saved = self.model.read_text().split('camera: ')[1].split(', ')
        self.assertEqual(float(saved[3]), state['camera']['pivot'][0])
