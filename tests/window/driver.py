"""Runs the real viewer on a private X server, and works it with real mouse and key events."""

import json
import os
import subprocess
import time
from pathlib import Path
from typing import Any, Callable

State = dict[str, Any]

# Only a failing test waits this long.
PATIENCE = 120
# Keys that the viewer gives no meaning, with GLFW's codes for them.
MARKERS = {'Pause': 284, 'Print': 283}


class Display:
    def __init__(self, size: str = '1280x720', dpi: int = 96) -> None:
        self.server = subprocess.Popen(
            ['Xvfb', '-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-dpi', str(dpi), '-screen', '0', f'{size}x24'],
            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.name = ':' + self.server.stdout.readline().strip()
        if self.name == ':':
            raise RuntimeError('Xvfb did not start')

    def xdotool(self, *words: object) -> str:
        return subprocess.run(['xdotool', *map(str, words)], env={**os.environ, 'DISPLAY': self.name}, check=True,
                              capture_output=True, text=True, timeout=PATIENCE).stdout

    def window(self) -> int:
        return int(self.xdotool('search', '--onlyvisible', '--class', 'Linden').split()[0])

    def close(self) -> None:
        self.server.terminate()
        self.server.communicate()


class Viewer:
    """One run of the program. It lives in `folder`, where it finds no desktop dialog unless `folder/bin` has one."""

    def __init__(self, binary: Path, display: Display, folder: Path, *arguments: object, **environment: str) -> None:
        self.display = display
        self.report = folder / 'report.json'
        self.report.unlink(missing_ok=True)
        self.log = folder / 'log.txt'
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(('XDG_', 'WAYLAND_'))}
        own = {'DISPLAY': display.name, 'HOME': str(folder / 'home'), 'PATH': str(folder / 'bin'),
               'LINDEN_WINDOW_REPORT': str(self.report)}
        with self.log.open('w') as log:
            self.process = subprocess.Popen([binary, *map(str, arguments)], cwd=folder, stdin=subprocess.DEVNULL,
                                            stdout=log, stderr=log, env=inherited | own | environment)

    def state(self) -> State:
        return json.loads(self.report.read_text()) if self.report.exists() else {}

    def until(self, condition: Callable[[State], Any]) -> State:
        deadline = time.monotonic() + PATIENCE
        while not ((state := self.state()) and condition(state)):
            if self.process.poll() is not None:
                raise ChildProcessError(f'the viewer ended with {self.process.returncode}:\n{self.log.read_text()}')
            if time.monotonic() > deadline:
                raise TimeoutError(f'the viewer never got there: {state}')
            time.sleep(0.02)
        return state

    def send(self, *words: object) -> State:
        """Returns once the viewer has handled these xdotool commands, and has drawn a frame since."""
        last = self.until(bool)['last_key']
        marker, code = next(pair for pair in MARKERS.items() if pair[1] != last)
        self.display.xdotool(*words, 'key', marker)
        return self.until(lambda state: state['last_key'] == code)

    def settled(self) -> State:
        self.send()
        return self.until(lambda state: not state['growing'] and not state['moving'])

    def press(self, *keys: str) -> State:
        return self.send('key', '--delay', 1, *keys)

    def type(self, text: str) -> State:
        for number, line in enumerate(text.split('\n')):
            self.display.xdotool(*['key', 'Return'] * (number > 0), 'type', '--delay', 1, '--', line)
        return self.send()

    def place(self, control: str, across: float = 0.5, down: float = 0.5) -> tuple[int, int]:
        left, top, right, bottom = self.until(lambda state: control in state['controls'])['controls'][control]
        return round(left + (right - left) * across), round(top + (bottom - top) * down)

    def click(self, control: str, across: float = 0.5, down: float = 0.5, button: int = 1, times: int = 1) -> State:
        return self.send('mousemove', *self.place(control, across, down), 'click', '--repeat', times, '--delay', 1,
                         button)

    def drag(self, control: str, *stops: float, button: int = 1) -> State:
        """Presses at the first stop across the control and lets go at the last, with a frame drawn at each."""
        self.send('mousemove', *self.place(control, stops[0]), 'mousedown', button)
        for stop in stops[1:]:
            self.send('mousemove', *self.place(control, stop))
        return self.send('mouseup', button)

    def ended(self) -> int:
        return self.process.wait(PATIENCE)

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
