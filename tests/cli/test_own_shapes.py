"""`shape NAME = FILE`: reading OBJ and GLB, and what the commands make of the shapes."""

import json
import math
import shutil
import struct

import test_commands as commands
from test_own_parts import FolderCase, embedded, png

# From (0, 0, 0) to (10, 40, 20).
BOX = ''.join(f'v {x} {y} {z}\n' for x in (0, 10) for y in (0, 40) for z in (0, 20))
FACES = 'f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n'


def ball(rings):
    points = [(math.sin(math.pi * i / rings) * math.cos(math.pi * j / rings), math.cos(math.pi * i / rings),
               math.sin(math.pi * i / rings) * math.sin(math.pi * j / rings))
              for i in range(rings + 1) for j in range(2 * rings)]
    around = 2 * rings
    return (''.join('v {:.5f} {:.5f} {:.5f}\n'.format(*point) for point in points) +
            ''.join(f'f {i * around + j + 1} {i * around + (j + 1) % around + 1} '
                    f'{(i + 1) * around + (j + 1) % around + 1} {(i + 1) * around + j + 1}\n'
                    for i in range(rings) for j in range(around)))


def glb(change=lambda gltf: None, texture=None):
    """A square from (-1, 0) to (1, 2), in a child node that is twice as tall."""
    binary = struct.pack('<12f8f6H', -1, 0, 0, 1, 0, 0, 1, 2, 0, -1, 2, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 2, 0, 2, 3)
    views = [{'buffer': 0, 'byteOffset': at, 'byteLength': size} for at, size in ((0, 48), (48, 32), (80, 12))]
    gltf = {'asset': {'version': '2.0'}, 'scenes': [{'nodes': [0]}], 'bufferViews': views,
            'nodes': [{'children': [1], 'scale': [1, 2, 1]}, {'mesh': 0}],
            'meshes': [{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 1}, 'indices': 2, 'material': 0}]}],
            'materials': [{'pbrMetallicRoughness': {'baseColorFactor': [0.2159, 0, 1, 1]}}],
            'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 4, 'type': 'VEC3'},
                          {'bufferView': 1, 'componentType': 5126, 'count': 4, 'type': 'VEC2'},
                          {'bufferView': 2, 'componentType': 5123, 'count': 6, 'type': 'SCALAR'}]}
    if texture:
        views.append({'buffer': 0, 'byteOffset': len(binary), 'byteLength': len(texture)})
        gltf |= {'images': [{'bufferView': 3, 'mimeType': 'image/png'}], 'textures': [{'source': 0}],
                 'materials': [{'alphaMode': 'MASK', 'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}}]}
        binary += texture + bytes(-len(texture) % 4)
    gltf['buffers'] = [{'byteLength': len(binary)}]
    change(gltf)
    text = json.dumps(gltf).encode()
    text += b' ' * (-len(text) % 4)
    return (struct.pack('<4sIII4s', b'glTF', 2, 28 + len(text) + len(binary), len(text), b'JSON') + text +
            struct.pack('<I4s', len(binary), b'BIN\0') + binary)


class OwnShapes(FolderCase):
    def exported(self, text, *arguments):
        """The vertices, each as its place and its colour, and the count of triangles."""
        self.put('a.lsys', text)
        lines = self.linden('export', 'a.lsys', '-o', '-', '--format', 'obj', *arguments).stdout.splitlines()
        return ([tuple(round(float(word), 3) for word in line.split()[1:]) for line in lines if line.startswith('v ')],
                sum(line.startswith('f ') for line in lines))

    def test_a_shape_keeps_its_origin_and_its_longest_side_is_its_size(self):
        self.put('box.obj', BOX + FACES)
        vertices, triangles = self.exported('shape box = box.obj\ncolors: #ff0000\naxiom: f(5) + ~box(8)')
        self.assertEqual(triangles, 12)
        self.assertEqual(set(vertices), {(x, y, z, 1, 0, 0) for x in (0, -8) for y in (5, 7) for z in (0, 4)})

    def test_every_route_places_them_beside_polygons(self):
        self.put('box.obj', BOX + FACES)
        for rule in ('A -> F[+A][&A]', 'A -> F[+(random(80, 90))A][&A]', 'A : light >= 0 -> F[+A][&A]'):
            self.put('a.lsys', f'shape box = box.obj\naxiom: A\n{rule}\nA means ~box {{.f+f+f}}\niterations: 9')
            stats = self.stats('a.lsys', '--threads', 4)
            self.assertEqual((stats['shapes'], stats['polygons']), (512, 512))

    def test_materials_and_textures_give_the_colours(self):
        self.put('art/box.obj', f'mtllib my box.mtl\n{BOX}vt 0 0\nusemtl a\nf 1 2 4 3\nusemtl b\nf 5/1 7/1 8/1 6/1\n')
        self.put('art/my box.mtl', 'newmtl a\nKd 0 0.2 1\nnewmtl b\nmap_Kd C:\\Users\\me\\skin.png\n')
        self.put('art/skin.png', png((255, 51, 0, 255)))
        self.put('card.glb', glb())
        self.assertEqual({vertex[3:] for vertex in self.exported('shape a = art/box.obj\naxiom: ~a')[0]},
                         {(0, 0.2, 1), (1, 0.2, 0)})
        self.assertEqual(set(self.exported('shape a = card.glb\naxiom: ~a(4)')[0]),
                         {(x, y, 0, 0.502, 0, 1) for x in (-1, 1) for y in (0, 4)})

    def test_one_with_the_name_of_a_leaf_falls_in_winter(self):
        self.put('card.glb', glb())
        text = 'shape leaf = card.glb\nshape sign = card.glb\naxiom: ~leaf ~sign\nleaf size: 0.5\n'
        self.assertEqual(self.exported(text)[1], 4)
        vertices, triangles = self.exported(text + 'season: 1')
        self.assertEqual((triangles, max(vertex[1] for vertex in vertices)), (2, 1))

    def test_a_small_copy_has_fewer_triangles_and_the_same_form(self):
        self.put('ball.obj', ball(40))
        large, small = (self.exported(f'shape ball = ball.obj\naxiom: ~ball({size}) f(99) ~ball(1e-9)')
                        for size in (100, 2))
        self.assertGreater(large[1], 6000)
        self.assertLess(small[1], 1000)
        self.assertGreater(max(vertex[0] for vertex in small[0]), 0.9)

    def test_an_obj_brings_its_materials_into_a_screenshot(self):
        self.put('model/a.lsys', 'shape box = box.obj\naxiom: F ~box')
        self.put('model/box.obj', f'mtllib m/box.mtl\n{BOX}vt 0 0\nusemtl a\n{FACES}')
        self.put('model/m/box.mtl', 'newmtl a\nmap_Kd ../skin.png\n')
        self.put('model/skin.png', png())
        self.put('wood.lsys', 'axiom: F\nforest: 2\nforest mix: model/a.lsys')
        picture = self.render('wood.lsys')
        self.assertEqual(sorted(embedded(picture)), ['model/a.lsys', 'model/box.obj', 'model/m/box.mtl', 'model/skin.png'])
        shutil.rmtree(self.folder / 'model')
        self.linden('export', 'out.png', '-o', 'saved.lsys')
        self.assertEqual(commands.pixels(self.render('saved.lsys')), commands.pixels(picture))

    def test_materials_are_confined_too_and_their_lack_is_a_warning(self):
        self.put('outside.mtl', 'newmtl a\nKd 0 0 1\n')
        self.put('model/a.lsys', 'axiom: ~box\nshape box = box.obj')
        self.put('model/inside.mtl', 'newmtl a\nmap_Kd ../outside.png\n')
        self.put('outside.png', png())
        for library, cause in {'../outside': 'outside the', 'gone': 'not found', 'inside': 'texture.*outside the'}.items():
            self.put('model/box.obj', f'mtllib {library}.mtl\nusemtl a\n{BOX}{FACES}')
            self.assertRegex(self.linden('stats', 'model/a.lsys').stderr, f'a.lsys:2:13: warning: .*{cause}')

    def test_a_bad_file_is_told_at_its_line(self):
        def loop(gltf):
            gltf['nodes'][1]['children'] = [0]

        def fan_out(gltf):
            gltf['nodes'] = [{'children': [i + 1, i + 1]} for i in range(60)] + [{}]

        self.put('model/other.bin', bytes(200))
        for name, contents, cause in (
                ('a.obj', '', 'no faces'), ('a.obj', 'v 0 0 0\nf 1 1 1', 'no faces'), ('a.obj', 'v 1 2\n', 'line 1'),
                ('a.obj', 'v 1 2 nan\n', 'finite'), ('a.obj', BOX + 'f 1 2 9', 'line 9'), ('a.obj', png(), 'not text'),
                ('a.obj', BOX + 'f 1/1 2/1 3/1', 'line 9'), ('a.obj', BOX + 'f 1 2', 'from 3'),
                ('a.obj', BOX + ('f' + ' 1' * 1000 + '\n') * 502, 'more than 500000'), ('a.fbx', BOX, r'not an \.obj'),
                ('a.glb', BOX, 'not a binary glTF'), ('a.glb', glb()[:-4], 'cut short'), ('a.glb', glb(loop), 'itself'),
                ('a.glb', glb(fan_out), 'too many'),
                ('a.glb', glb(lambda gltf: gltf['accessors'][0].update(count=2**60)), 'runs past'),
                ('a.glb', glb(lambda gltf: gltf['accessors'][0].update(count=3)), 'not there'),
                ('a.glb', glb(lambda gltf: gltf['bufferViews'][0].update(byteOffset=90)), 'runs past'),
                ('a.glb', glb(lambda gltf: gltf['nodes'][1].update(mesh=7)), 'no mesh 7'),
                ('a.glb', glb(lambda gltf: gltf['buffers'][0].update(uri='model/other.bin')), 'broken'),
                ('a.glb', glb(lambda gltf: gltf.update(extras=json.loads('[' * 300 + ']' * 300))), 'nested'),
                ('a.glb', glb(lambda gltf: gltf.update(extensionsRequired=['KHR_draco_mesh_compression'])), 'without')):
            with self.subTest(name=name, cause=cause):
                self.put(f'model/{name}', contents)
                self.assertRegex(self.complaint(f'shape leaf = {name}'), f"a.lsys:2:14: error: .*'{name}' .*{cause}")

    def test_a_bad_line_is_told(self):
        for line, cause in {'shape width = a.obj': 'symbol of the turtle', 'shape a =': 'needs a file',
                            'shape a = a.obj\nshape a = b.obj': 'already given', 'shape a = ../a.obj': 'outside',
                            'shape rock = a.obj\nA -> ~rokc': "did you mean '~rock'"}.items():
            self.assertIn(cause, self.complaint(line))

    def test_rules_that_look_like_the_line_stay_rules(self):
        self.assertEqual(self.linden('derive', '-', '-n', 1, text='axiom: shapex\nshape x -> F=G').stdout, 'F=G\n')
        self.assertEqual(self.linden('derive', '-', '-n', 1, text='modules: shape\naxiom: shape\nshape = FF').stdout,
                         'FF\n')
