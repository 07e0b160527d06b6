"""Plays the parts of a desktop that Xvfb lacks and xdotool cannot: a file manager and a window manager."""

import ctypes
import select
from ctypes import c_char_p, c_int, c_long, c_ulong, c_void_p
from pathlib import Path

from driver import PATIENCE, Display

SELECTION_REQUEST, SELECTION_NOTIFY, CLIENT_MESSAGE = 30, 31, 33
NORMAL, ICONIC = 1, 3
# An XEvent on a 64-bit system. Its own fields start at index 4.
Event = c_long * 24


class Desktop:
    """Keep it open while the viewer runs, which sends its replies to a window of this connection."""

    def __init__(self, display: Display) -> None:
        self.window = display.window()
        self.x11 = ctypes.CDLL('libX11.so.6')
        self.x11.XOpenDisplay.restype = c_void_p
        self.connection = c_void_p(self.x11.XOpenDisplay(display.name.encode()))

    def call(self, name: str, *arguments: object) -> int:
        return getattr(self.x11, name)(self.connection,
                                       *(c_ulong(one) if isinstance(one, int) else one for one in arguments))

    def atom(self, name: str) -> int:
        return self.call('XInternAtom', c_char_p(name.encode()), 0)

    def send(self, kind: int, *fields: int) -> None:
        self.call('XSendEvent', self.window, 0, 0, Event(kind, 0, 0, 0, self.window, *fields))
        self.call('XFlush')

    def drop(self, path: Path) -> None:
        source = self.call('XCreateSimpleWindow', self.call('XDefaultRootWindow'), 0, 0, 1, 1, 0, 0, 0)
        self.call('XSetSelectionOwner', self.atom('XdndSelection'), source, 0)
        self.send(CLIENT_MESSAGE, self.atom('XdndEnter'), 32, source, 5 << 24, self.atom('text/uri-list'))
        self.send(CLIENT_MESSAGE, self.atom('XdndDrop'), 32, source)
        event = Event()
        while c_int(event[0]).value != SELECTION_REQUEST:
            if not self.call('XPending') and not select.select([self.call('XConnectionNumber')], [], [], PATIENCE)[0]:
                raise TimeoutError('the viewer never asked for the dropped file')
            self.call('XNextEvent', event)
        selection, target, place = event[6:9]
        uri = path.as_uri().encode() + b'\r\n'
        self.call('XChangeProperty', self.window, place, target, 8, 0, c_char_p(uri), len(uri))
        self.send(SELECTION_NOTIFY, selection, target, place)

    def set_minimised(self, minimised: bool) -> None:
        state = self.atom('WM_STATE')
        self.call('XChangeProperty', self.window, state, state, 32, 0, (c_long * 2)(ICONIC if minimised else NORMAL), 2)
        self.call('XFlush')

    def ask_to_close(self) -> None:
        self.send(CLIENT_MESSAGE, self.atom('WM_PROTOCOLS'), 32, self.atom('WM_DELETE_WINDOW'))

    def close(self) -> None:
        self.call('XCloseDisplay')
