"""Files as a release stored them, and what they gave. Neither may change: add new files for a new format."""

import hashlib
import json
import os
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / 'expected.json').read_text())


def linden(*arguments):
    done = subprocess.run([os.environ['LINDEN_BINARY'], *arguments], cwd=HERE, capture_output=True, check=True)
    assert done.stderr == b'', done.stderr
    return done.stdout


def notes(png):
    found = {}
    for chunk in png.split(b'iTXt')[1:]:
        keyword, rest = chunk.split(b'\0', 1)
        found[keyword] = zlib.decompressobj().decompress(rest[4:]).decode()
    return found


class Stored(unittest.TestCase):
    def assert_holds(self, found, expected):
        """A later release may add keys."""
        if isinstance(expected, dict):
            for key, value in expected.items():
                self.assert_holds(found[key], value)
        elif isinstance(expected, list):
            for pair in zip(found, expected, strict=True):
                self.assert_holds(*pair)
        elif isinstance(expected, float):
            self.assertAlmostEqual(found, expected, delta=1e-5 * (1 + abs(expected)))
        else:
            self.assertEqual(found, expected)

    def test_each_gives_the_same_word_and_the_same_geometry(self):
        for model, expected in EXPECTED.items():
            with self.subTest(model):
                self.assertEqual(hashlib.sha256(linden('derive', model)).hexdigest(), expected['word'])
                self.assert_holds(json.loads(linden('stats', model)), expected['stats'])

    def test_an_export_with_no_textures_is_the_released_one_byte_for_byte(self):
        for command, expected in json.loads((HERE / 'exports.json').read_text()).items():
            with self.subTest(command), tempfile.TemporaryDirectory() as folder:
                linden('export', *command.replace('-o ', f'-o {folder}/').split(), '--no-textures')
                found = {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in Path(folder).iterdir()}
                self.assertEqual(found, expected)

    def test_a_screenshot_opens_whole(self):
        stored = (HERE / 'screenshot.png').read_bytes()
        with tempfile.TemporaryDirectory() as folder:
            linden('render', 'screenshot.png', '-o', f'{folder}/again.png')
            again = Path(folder, 'again.png').read_bytes()
        self.assertEqual(again[16:24], stored[16:24])
        self.assertIn('forest: 6', ''.join(notes(stored).values()))
        self.assertEqual(notes(again), notes(stored))
