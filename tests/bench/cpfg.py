#!/usr/bin/env python3
"""Times `linden stats` against cpfg on a corpus of cpfg's models, in processor time for the whole process."""

import argparse
import csv
import os
import resource
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

ONE_SEGMENT = 'Lsystem: 1\nderivation length: 1\nAxiom: F\nF --> F\nendlsystem\n'


def milliseconds(command: list[str], folder: Path, environment: dict[str, str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, cwd=folder, env=environment, check=True, timeout=120, stdin=subprocess.DEVNULL,
                   stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1e3 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def cpfg_arguments(folder: Path, model: str) -> list[str]:
    """The colours, the model and the view from its line in `specifications`, and none of the other options."""
    lines = (line.split() for line in (folder / 'specifications').read_text('latin-1').splitlines())
    words = next(words for words in lines if words[:1] == ['cpfg'] and model in words)
    colors = [word for pair in zip(words, words[1:]) if pair[0].lower().startswith('-m') for word in pair]
    return [*colors, model, words[words.index(model) + 1]]


def compare(linden: Path, cpfg: Path, folder: Path, model: str, rounds: int) -> list[float]:
    """The median times of Linden and of cpfg, which derives the string and walks it once, with no window."""
    environment = {**os.environ, 'QT_QPA_PLATFORM': 'offscreen', 'PATH': f'{cpfg.parent}:{os.environ["PATH"]}'}
    commands = [[str(linden), 'stats', model], [str(cpfg), '-g', *cpfg_arguments(folder, model)]]
    times = [[milliseconds(command, folder, environment) for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times)]


def absolute(text: str) -> Path:
    return Path(text).absolute()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('binary', type=absolute)
    parser.add_argument('--cpfg', type=absolute, help="cpfg's binary, with its preprocessor beside it")
    parser.add_argument('--corpus', type=Path, default=Path(__file__).resolve().parents[3] / 'shared/corpus/cpfg')
    parser.add_argument('--rounds', type=int, default=3)
    options = parser.parse_args()
    if not options.cpfg or not (options.corpus / 'expected.tsv').exists():
        print("skipping cpfg's models: name cpfg with --cpfg PATH, and their folder with --corpus")
        return
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (scratch / 'a.l').write_text(ONE_SEGMENT)
        (scratch / 'a.v').write_text('angle increment: 90\n')
        (scratch / 'a.map').write_bytes(bytes(768))
        (scratch / 'specifications').write_text('cpfg -m a.map a.l a.v\n')
        start = compare(options.binary, options.cpfg, scratch, 'a.l', 10 * options.rounds)
        times = []
        for row in csv.DictReader((options.corpus / 'expected.tsv').read_text().splitlines(), delimiter='\t'):
            # cpfg lets a model write beside itself.
            folder = Path(shutil.copytree(options.corpus / row['name'], scratch / row['name']))
            try:
                ours, theirs = compare(options.binary, options.cpfg, folder, row['lfile'], options.rounds)
            except subprocess.CalledProcessError as failure:
                if failure.cmd[0] != str(options.cpfg):
                    raise
                print(f'{row["name"]:24} left out: cpfg ends with status {failure.returncode}')
                continue
            times.append((ours, theirs))
            print(f'{row["name"]:24} Linden {ours:7.1f} ms   cpfg {theirs:7.1f} ms   {theirs / ours:5.1f} times')
    ours, theirs = map(sum, zip(*times))
    print(f'all {len(times)}: cpfg takes {theirs / ours:.1f} times as long ({theirs:.0f} ms, {ours:.0f} ms); '
          f'Linden is the quicker on {sum(a < b for a, b in times)}')
    ours, theirs = ours - len(times) * start[0], theirs - len(times) * start[1]
    print(f'less start-up ({start[1]:.1f} ms, {start[0]:.1f} ms each): {theirs / ours:.1f} times '
          f'({theirs:.0f} ms, {ours:.0f} ms)')


if __name__ == '__main__':
    main()
