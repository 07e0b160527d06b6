"""The files that a model names: which it may read, what is said of bad ones, and how they travel with it."""

import json
import os
import shutil
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

import test_commands as commands

TWIG = 'axiom: F [&F ~leaf] F ~leaf\n'
TETRAHEDRON = 'v -1 0 -1\nv 1 0 -1\nv 0 0 1\nv 0 2 0\nf 1 2 3\nf 1 4 2\nf 2 4 3\nf 3 4 1\n'


def chunk(kind, data):
    return struct.pack('>I4s', len(data), kind) + data + struct.pack('>I', zlib.crc32(kind + data))


def png(color=(200, 30, 30, 255), size=(4, 4), padding=0):
    rows = (b'\0' + bytes(color) * min(size[0], 64)) * min(size[1], 64)
    return (b'\x89PNG\r\n\x1a\n' + chunk(b'IHDR', struct.pack('>IIBBBBB', *size, 8, 6, 0, 0, 0)) +
            chunk(b'IDAT', zlib.compress(rows)) + chunk(b'IEND', b'') + bytes(padding))


def embedded(picture):
    split = (data.split(b'\0', 1) for kind, data in commands.chunks(picture) if kind == b'liNf')
    return {name.decode(): contents for name, contents in split}


class FolderCase(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def put(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def linden(self, *arguments, status=0, text=''):
        result = subprocess.run([commands.BINARY, *map(str, arguments)], cwd=self.folder, capture_output=True,
                                input=text, text=True, timeout=120)
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def stats(self, *arguments):
        return json.loads(self.linden('stats', *arguments).stdout)

    def complaint(self, line):
        self.put('model/a.lsys', TWIG + line)
        return self.linden('stats', 'model/a.lsys', status=1).stderr

    def render(self, model, *arguments, size='24x24'):
        self.linden('render', model, '-o', 'out.png', '--size', size, *arguments)
        return (self.folder / 'out.png').read_bytes()


class NamedFiles(FolderCase):
    def test_a_model_reads_its_own_folder_and_below(self):
        self.put('model/art/my leaf.png', png())
        (self.folder / 'model/link.png').symlink_to('art/my leaf.png')
        (self.folder / 'alias').symlink_to('model')
        for name in ('art/my leaf.png', './art/../art/my leaf.png', 'link.png', 'none'):
            self.put('model/a.lsys', f'{TWIG}leaf image: {name}')
            self.assertEqual(self.stats('alias/a.lsys')['shapes'], 2)

    def test_a_model_reads_nothing_else(self):
        outside = self.put('model-2/leaf.png', png())
        self.put('model-2/crown.obj', TETRAHEDRON)
        self.put('model/a.lsys', '')
        (self.folder / 'model/link.png').symlink_to(outside)
        (self.folder / 'model/door').symlink_to(outside.parent)
        for line, cause in {'leaf image: ../model-2/leaf.png': 'outside', f'bark image: {outside}': 'absolute',
                            'leaf image: x/../../model-2/leaf.png': 'outside', 'leaf image: link.png': 'symbolic link',
                            'leaf image: door/leaf.png': 'symbolic link',
                            'envelope: ../model-2/crown.obj': 'outside'}.items():
            with self.subTest(line):
                self.assertRegex(self.complaint(line), rf'a\.lsys:2:1\d: error: .*{cause}')
        self.assertIn('no folder', self.linden('stats', '-', text=TWIG + 'leaf image: model-2/leaf.png', status=1).stderr)

    def test_a_bad_image_is_told_at_its_line(self):
        self.put('model/short.png', png()[:45])
        self.put('model/text.png', 'no picture')
        self.put('model/wide.png', png(size=(2_000_000_000, 4)))
        os.truncate(self.put('model/heavy.png', png()), 65 << 20)
        os.mkfifo(self.folder / 'model/pipe.png')
        for name, cause in {'gone': 'not found', 'TEXT': "did you mean 'text.png'", 'short': 'cut short', 'text': 'not a PNG', 'wide': 'at most 4096',
                            'heavy': 'larger than 64', 'pipe': 'not an ordinary file'}.items():
            with self.subTest(name):
                self.assertRegex(self.complaint(f'bark image: {name}.png'),
                                 f"a.lsys:2:13: error: the bark image '{name}.png' .*{cause}")

    def test_a_screenshot_takes_its_files_along_and_gives_them_back(self):
        self.put('old/model/wood.lsys', TWIG + 'forest: 9\nbark image: leaf.png\n'
                 'forest mix: this, ../a/bush.lsys 2, ../b/bush.lsys x2, low/bush.lsys\n')
        self.put('old/model/leaf.png', png((1, 2, 3, 255)))
        self.put('old/a/bush.lsys', TWIG + 'leaf image: leaf.png')
        self.put('old/a/leaf.png', png((4, 5, 6, 255)))
        self.put('old/b/bush.lsys', 'axiom: FFFFF')
        self.put('old/model/low/bush.lsys', 'axiom: F(9)\nenvelope: crown.obj\nprune: on')
        self.put('old/model/low/crown.obj', TETRAHEDRON)
        picked = self.put('old/elsewhere/leaf.png', png((7, 8, 9, 255)))
        arguments = ('old/model/wood.lsys', '--set', f'leaf image={picked}')
        stats, picture = self.stats(*arguments), self.render(*arguments)
        self.assertEqual(len(set(embedded(picture).values())), 7)
        self.assertNotRegex(str(commands.notes(picture)) + str(list(embedded(picture))), r'old|elsewhere|\.\./')

        shutil.rmtree(self.folder / 'old')
        self.put('new/shot.png', picture)
        self.assertEqual(self.stats('new/shot.png'), stats)
        self.assertEqual(self.render('new/shot.png'), picture)

        other = self.put('saved/wood-files/leaf.png', 'someone else\'s')
        self.linden('export', 'new/shot.png', '-o', 'saved/wood.lsys')
        self.assertEqual(other.read_text(), 'someone else\'s')
        self.assertEqual(commands.pixels(self.render('saved/wood.lsys')), commands.pixels(picture))
        self.linden('export', 'saved/wood.lsys', '-o', 'saved/again.lsys')
        self.assertEqual(sorted(os.listdir(self.folder / 'saved')),
                         ['again.lsys', 'wood-files', 'wood-files-2', 'wood.lsys'])

    def test_a_screenshot_says_what_it_cannot_hold(self):
        self.put('model/a.lsys', TWIG + 'leaf image: small.png\nbark image: large.png')
        self.put('model/small.png', png())
        for excess, names in ((0, ['large.png', 'small.png']), (1, ['small.png'])):
            large = self.put('model/large.png', png(padding=(8 << 20) - 2 * len(png()) + excess))
            said = self.linden('render', 'model/a.lsys', '-o', 'out.png', '--size', '8x8').stderr
            self.assertEqual(sorted(embedded((self.folder / 'out.png').read_bytes())), names)
            self.assertEqual("8 MB of files, so it lacks 'large.png'" in said, excess > 0)
        self.assertIn("'large.png' was not found", self.linden('stats', 'out.png', status=1).stderr)
        large.rename(self.folder / 'large.png')
        self.stats('out.png')

    def test_a_screenshot_with_no_files_finds_its_mix_beside_it(self):
        self.put('bush.lsys', 'axiom: FFFFF')
        self.put('a.lsys', 'axiom: F\nforest: 2\nforest mix: bush.lsys')
        picture = self.render('a.lsys')
        self.put('old.png', picture[:8] + b''.join(chunk(*one) for one in commands.chunks(picture) if one[0] != b'liNf'))
        self.assertEqual(self.stats('old.png')['segments'], 10)

    def test_a_screenshot_cannot_name_a_file_outside(self):
        self.put('a.lsys', TWIG)
        picture = self.render('a.lsys')
        for name in (b'../a.png', b'/a.png', b'a/../../a.png', b''):
            self.put('bad.png', picture[:33] + chunk(b'liNf', name + b'\0' + png()) + picture[33:])
            self.assertIn('cannot read the PNG', self.linden('stats', 'bad.png', status=1).stderr)

    def test_the_new_keys_stay_prose_in_a_description(self):
        self.put('a.lsys', TWIG + 'description: A twig.\n  leaf image: drawn by hand\n  shape one = two\n')
        self.assertEqual(self.stats('a.lsys')['shapes'], 2)
