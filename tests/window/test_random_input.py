"""Seeded random input. `./dev sanitize window` runs it under AddressSanitizer."""

import os
import random

from window_case import KOCH, WindowCase

EVENTS = 2000
BURST = 25
KEYS = ('w a s d q e f n t r v 1 3 5 7 bracketleft bracketright space shift+space shift+f Home End Tab F1 F12 '
        'Escape Escape Escape Return BackSpace Delete Left Right Up Down Prior Next shift+Left shift+Down ctrl+Left '
        'ctrl+z ctrl+z ctrl+shift+z ctrl+a ctrl+c ctrl+v ctrl+x ctrl+slash ctrl+s ctrl+o ctrl+n ctrl+g ctrl+r ctrl+r '
        'ctrl+e ctrl+equal ctrl+minus F plus minus parenleft parenright colon numbersign percent').split()


def random_event(chance, controls):
    """Most clicks aim at controls, which take little of the window."""
    kind = chance.random()
    anywhere = 'mousemove', chance.randrange(900), chance.randrange(640)
    if kind < 0.4:
        return 'key', '--delay', 0, chance.choice(KEYS)
    if kind < 0.7 and controls:
        left, top, right, bottom = controls[chance.choice(sorted(controls))]
        place = max(round(chance.uniform(left, right)), 0), max(round(chance.uniform(top, bottom)), 0)
        return 'mousemove', *place, 'mousedown', 1, 'mouseup', 1
    if kind < 0.8:
        return *anywhere, 'click', '--delay', 0, chance.choice((1, 2, 3, 4, 5))
    if kind < 0.9:
        button = chance.choice((1, 1, 3))
        return 'mousedown', button, *anywhere, 'mouseup', button
    return anywhere


class RandomInput(WindowCase):
    def test_no_crash_and_no_gl_error(self):
        chance = random.Random(int(os.environ.get('LINDEN_INPUT_SEED', 1)))
        # The stand-in dialog keeps every file that a stray click writes inside the test's folder.
        self.give_desktop_dialog(f'echo "{self.folder}/chosen.lsys"')
        (self.folder / 'chosen.lsys').write_text(KOCH + 'F means F[&F~leaf]\n')
        self.settings.write_text('{"poster_width": 64, "poster_height": 64}')
        arguments = self.model, '--max-memory', 16
        viewer = self.start(*arguments, MESA_DEBUG='1')
        for _ in range(EVENTS // BURST):
            controls = viewer.state().get('controls', {})
            words = [word for _ in range(BURST) for word in random_event(chance, controls)]
            try:
                self.assertEqual(viewer.send(*words)['gl_errors'], 0, viewer.log.read_text())
                self.assertNotIn('Cannot draw', viewer.state()['notices'])
            except ChildProcessError:
                # A click may find Quit.
                self.assertEqual(viewer.ended(), 0, viewer.log.read_text())
                viewer = self.start(*arguments, MESA_DEBUG='1')
