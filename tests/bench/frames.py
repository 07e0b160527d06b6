#!/usr/bin/env python3
"""Runs `linden bench` over the standard scenes and prints Markdown tables, with ratios to another build if given."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

TERNARY = Path(__file__).resolve().parents[3] / 'shared/bench/ternary.lsys'

SCENES = {
    'oak': ['oak'],
    'oak-wind': ['oak', '--motion', 'wind'],
    'linden-wind': ['linden', '--motion', 'wind'],
    'linden-growth': ['linden', '--motion', 'growth', '--frames', '240'],
    'spruce': ['spruce'],
    'forest': ['forest'],
    'forest-10000': ['forest', '--forest', '10000'],
    'hilbert-cube-6': ['hilbert-cube', '-n', '6'],
    'hilbert-cube-10': ['hilbert-cube', '-n', '10'],
    'dragon-curve-30': ['dragon-curve', '-n', '30'],
    'barnsley-fern': ['barnsley-fern'],
    'ternary': [str(TERNARY)],
}
SIZES = {'auto': '1280x720', 'full': '1920x1080'}

# A column is a heading, a figure of a report, and the decimals to show.
TABLES = [
    [('Likeness', lambda r: r['likeness'], 2),
     ('Frame, ms', lambda r: r['frame_ms'], 1),
     ('95th percentile, ms', lambda r: r['frame_ms_p95'], 1),
     ('Processor, ms', lambda r: r['cpu_ms'], 1),
     ('Processor, memcpys', lambda r: r['cpu_ms'] / r['memcpy_ms'] if r['memcpy_ms'] else None, 1)],
    [('Upload, kB', lambda r: r['upload_bytes'] / 1000, 1),
     ('Draw calls', lambda r: r['draw_calls'], 0),
     ('Triangles a pixel', lambda r: r['triangles'] / (r['width'] * r['height']), 2),
     ('Blocking calls', lambda r: r['blocking_calls'], 0)],
    [('Still, ms', lambda r: r['still_ms'], 0),
     ('First frame, ms', lambda r: r['first_frame_ms'], 0),
     ('Edit, ms', lambda r: r['edit_ms'], 0),
     ('Peak memory, MB', lambda r: r['peak_memory_mb'], 0)],
]


def reason_to_skip(scene, motion):
    if scene == 'ternary' and not TERNARY.exists():
        return f'{TERNARY} is missing'
    if scene == 'barnsley-fern' and motion in ('wind', 'growth'):
        return f'an IFS has no {motion}'
    return None


def measure(binary, scene, options):
    # The scene comes last, so that its own motion wins.
    command = [binary, 'bench', '--detail', options.detail, '--size', options.size or SIZES[options.detail],
               '--motion', options.motion, '--pairs', options.pairs, *SCENES[scene]]
    try:
        return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f'bench: {error}')


def cell(figures, decimals):
    """This build's figure, then the other's and the ratio of the two."""
    own, *other = ('–' if figure is None else f'{figure:,.{decimals}f}' for figure in figures)
    if not other:
        return own
    ratio = f' = {figures[0] / figures[1]:.2f}×' if figures[0] is not None and figures[1] else ''
    return f'{own} / {other[0]}{ratio}'


def print_tables(reports, options):
    first = next(iter(reports.values()))[0]
    print(f"{first['renderer']}, {first['width']}×{first['height']}, detail {options.detail}, motion {options.motion}.")
    if options.against:
        print(f'Each cell is this build / {options.against}.')
    for columns in TABLES:
        print('\n| Scene |', ' | '.join(heading for heading, _, _ in columns), '|')
        print('|---|' + '--:|' * len(columns))
        for scene, runs in reports.items():
            cells = (cell([figure(run) for run in runs], decimals) for _, figure, decimals in columns)
            print(f'| {scene} |', ' | '.join(cells), '|')


def main():
    parser = argparse.ArgumentParser(prog='./dev bench frames', description=__doc__)
    parser.add_argument('binary', help=argparse.SUPPRESS)
    parser.add_argument('--against', metavar='OTHER_BINARY', help='another build, run in turns with this one')
    parser.add_argument('--detail', choices=SIZES, default='auto')
    parser.add_argument('--only', choices=SCENES, action='append', metavar='SCENE',
                        help=f'one of {", ".join(SCENES)}; may be repeated')
    parser.add_argument('--motion', choices=['orbit', 'fly', 'wind', 'growth'], default='orbit')
    parser.add_argument('--size', metavar='WxH', help='default: {auto}, or {full} at full detail'.format(**SIZES))
    parser.add_argument('--pairs', default='3', metavar='N', help='frames compared with their stills; default: 3')
    options = parser.parse_args()

    binaries = [options.binary] + ([options.against] if options.against else [])
    reports = {}
    for scene in options.only or SCENES:
        if reason := reason_to_skip(scene, options.motion):
            print(f'bench: skipping {scene}: {reason}', file=sys.stderr)
            continue
        print(f'bench: {scene}', file=sys.stderr)
        reports[scene] = [measure(binary, scene, options) for binary in binaries]
    if reports:
        print_tables(reports, options)


if __name__ == '__main__':
    main()
