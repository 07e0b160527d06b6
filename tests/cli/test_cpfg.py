"""cpfg's models on the command line: their folders, their limits, and what travels with them."""

import json

from test_own_parts import FolderCase, embedded

PLANT = """#define LENGTH 2.0   /* of a segment */
#define TWIGS 3
/*
#define UNUSED 1
*/
Lsystem: 1
derivation length: TWIGS
Axiom: A
#include "rules.h"
endlsystem
"""


class CpfgModels(FolderCase):
    def setUp(self):
        super().setUp()
        self.put('rose/plant.l', PLANT)
        self.put('rose/rules.h', 'A --> F(LENGTH)[+F]A\n')
        self.put('rose/side.v', 'angle increment: 90\n')
        self.put('rose/other.v', 'angle increment: 10\n')
        self.put('rose/specifications', 'go:\n\ttouch ran\n\tcpfg plant.l side.v\n')

    def counts(self, *arguments):
        result = self.linden('stats', *arguments)
        self.assertEqual(result.stderr, '')
        stats = json.loads(result.stdout)
        return stats['segments'], stats['length'], stats['bounds']['min'][0]

    def test_a_file_or_its_folder_opens_and_runs_nothing(self):
        before = sorted(self.folder.rglob('*'))
        self.assertEqual(self.counts('rose/plant.l'), (6, 9, -1))
        self.assertEqual(self.counts('rose'), (6, 9, -1))
        self.assertEqual(self.linden('derive', 'rose', '-n', 1).stdout, 'F(2)[+F]A\n')
        self.assertEqual(sorted(self.folder.rglob('*')), before)

    def test_defines_steps_and_settings_can_be_overridden(self):
        self.assertEqual(self.counts('rose', '-D', 'LENGTH=0.5', '-D', 'TWIGS=2'), (4, 3, -1))
        self.assertEqual(self.counts('rose', '-n', 1, '--set', 'angle=0'), (2, 3, 0))
        self.assertEqual(self.counts('rose', '--set', 'forest=2')[0], 12)
        self.assertIn('it has LENGTH, TWIGS', self.linden('stats', 'rose', '-D', 'UNUSED=2', status=1).stderr)
        self.assertIn('no effect on a cpfg model', self.linden('stats', 'rose', '--set', 'step=2').stderr)
        self.assertIn('whole number', self.linden('stats', 'rose', '-n', 1.5, status=1).stderr)

    def test_an_error_names_the_line_of_its_own_file(self):
        self.put('rose/rules.h', '\nA --> F(1 +)\n')
        self.assertIn("rose/rules.h:2:12: error: expected a number, a name or '(', not ')'\n    A --> F(1 +)\n",
                      self.linden('stats', 'rose', status=1).stderr)

    def test_only_the_models_folder_is_read(self):
        outside = self.put('outside.h', 'A --> F\n')
        (self.folder / 'rose/link.h').symlink_to(outside)
        (self.folder / 'rose/up').symlink_to(self.folder)
        for name in ('../outside.h', outside, 'link.h', 'up/outside.h'):
            uses = {'rules.h': f'#include "{name}"\n', 'side.v': f'surface: s {name} 1\n',
                    'specifications': f'cpfg -m {name} plant.l side.v\n',
                    'plant.l': f'Lsystem: 1\nStart: {{f = fopen("{name}", "r");}}\nAxiom: F\nendlsystem\n'}
            for file, text in uses.items():
                with self.subTest(name=name, file=file):
                    old = (self.folder / 'rose' / file).read_text()
                    self.put(f'rose/{file}', text)
                    self.assertIn('a model reads only files in', self.linden('stats', 'rose/plant.l', status=1).stderr)
                self.put(f'rose/{file}', old)

    def test_a_screenshot_carries_the_files(self):
        self.linden('render', 'rose', '-D', 'TWIGS=2', '--size', '32x32', '-o', 'shot.png')
        self.assertEqual(set(embedded((self.folder / 'shot.png').read_bytes())),
                         {'specifications', 'side.v', 'rules.h'})
        self.put('shot.v', 'angle increment: 0\n')
        self.assertEqual(self.counts('shot.png'), (4, 6, -1))
        self.linden('render', 'shot.png', '-o', 'again.png')
        self.assertEqual((self.folder / 'again.png').read_bytes(), (self.folder / 'shot.png').read_bytes())

    def test_the_text_is_saved_with_its_files_and_replaces_none(self):
        self.put('taken/side.v', 'mine')
        (self.folder / 'free').mkdir()
        self.linden('export', 'rose', '-n', 1, '-o', 'free/copy.lsys')
        self.assertEqual(self.counts('free/copy.lsys'), (2, 3, -1))
        self.assertIn('taken/side.v', self.linden('export', 'rose', '-o', 'taken/copy.lsys', status=1).stderr)
        self.assertEqual([path.read_text() for path in (self.folder / 'taken').iterdir()], ['mine'])

    def test_what_needs_another_program_says_so(self):
        self.put('open/a.l', 'Lsystem: 1\nAxiom: F?E(0)\nendlsystem\n')
        self.put('cpp/a.l', '#include <lpfgall.h>\nmodule A();\naxiom: A;\n')
        self.assertIn('needs an environment program', self.linden('stats', 'open', status=1).stderr)
        self.assertIn('an lpfg file', self.linden('stats', 'cpp', status=1).stderr)
