"""The scenes that have a baseline in pictures/. Run this file to renew the baselines: `./dev baselines [NAMES]`."""
import os
import pathlib
import subprocess
import sys

from picture import Picture, compare

LINDEN = os.environ["LINDEN_BINARY"]
PICTURES = pathlib.Path(__file__).parent / "pictures"
SIZE = "160x120"

TREE = """axiom: F(2) A(1.6)
iterations: 7
width: 0.5
pipe model: on
A(l) -> F(l) /(random(60, 140)) [&(random(30, 55)) A(l * 0.75)] ^(20) A(l * 0.8)
A(l) means [&(50) ~leaf(0.8)] [^(50) ~leaf(0.8)] [&(140) ~fruit(0.3)] ~petal(0.6)
"""

# Close enough for the bark's pattern to span several pixels.
TRUNK = """axiom: F(2) [+(35) !(0.7) F(2) F] -(25) !(0.8) F(2) F
iterations: 0
width: 1.2
colors: #a08c74
look: studio
camera: 20, 10, 4, 0, 1.9, 0
"""

JOINTS = """axiom: F(1.5) [+(50) !(0.35) F &(60) F] -(40) !(0.4) F ^(70) F +(80) F
iterations: 0
width: 0.55
colors: #b07850
look: studio
"""

# Each way of colouring gives another picture: the path doubles back, and the indices do not follow it.
ARCH = """axiom: '(2) F F '(0) F - F '(1) F - F '(2) F - F '(0) ^ F + F
iterations: 0
width: 0.5
colors: #d03020 #f0d040 #2060d0
camera: 25, 15
"""

POLYGONS = """axiom: F [+(40) '(1) {.f(2)-(120)f(2)}] [-(40) &(30) '(2) {.f(2)-f-f+f-f-f(2)}]
iterations: 0
width: 0.15
colors: #604830 #d05030 #3070c0
camera: 15, 20
"""


def shape(word):
    """One shape from its upper face and one from its side, large enough to show their outlines."""
    return f"""axiom: [+(90) f(0.35) -(90) {word}] [-(90) f(0.45) +(90) /(125) {word}]
iterations: 0
look: studio
camera: 0, 10
"""


def settings(**values):
    return [word for key, value in values.items() for word in ("--set", f"{key.replace('_', ' ')}={value}")]


# By name: a preset's name or a model's text, then flags for `linden render`.
SCENES = {
    **{f"look-{look}": [TREE, "--look", look] for look in ("daylight", "evening", "studio", "paper", "dark")},
    "solid-curve": ["hilbert-cube", "-n", "2"],
    "solid-dense": ["hilbert-cube", "-n", "5"],
    "solid-oak": ["oak"],
    "flat-paper": ["koch-snowflake", "-n", "3", "--look", "paper"],
    "flat-dark": ["fractal-plant", "-n", "4", "--look", "dark"],
    "flat-dense": ["dragon-curve", "-n", "20"],
    "flat-lit": ["hilbert-curve", "-n", "3", "--look", "studio"],
    "ifs-2d": ["barnsley-fern"],
    "ifs-3d": ["sierpinski-tetrahedron"],
    "mandelbrot": ["mandelbrot"],
    "mandelbrot-deep": ["mandelbrot", "--camera", "0,0,3e-10,0,1,0"],
    "julia": ["julia"],
    **{f"shape-{name}": [shape(f"~{name}(1)")] for name in ("oval", "lobed", "maple", "narrow", "needles", "petal")},
    **{f"shape-{name}": [shape(f"~{name}(1)")] for name in ("cordate", "deltoid", "tuft")},
    "leaf-spray": [shape("~leaf(1)"), *settings(leaf_shape="lobed", leaf_spray=5)],
    **{f"shape-{name}": [shape(f"~{name}(0.7)")] for name in ("fruit", "sphere")},
    "polygon-solid": [POLYGONS, "--look", "studio"],
    "polygon-flat": ["cordate-leaf"],
    **{f"bark-{bark}": [TRUNK, *settings(tubes="wood", bark=bark)] for bark in ("furrowed", "papery", "smooth", "ringed", "plated")},
    **{f"tubes-{tubes}": [JOINTS, *settings(tubes=tubes)] for tubes in ("wood", "pipe")},
    **{f"color-by-{way}": [ARCH, *settings(color_by=way)] for way in ("index", "path", "height", "radius")},
    "projection-perspective": ["hilbert-cube", "-n", "1", "--camera", "30,25", *settings(projection="perspective")],
    "projection-orthographic": ["hilbert-cube", "-n", "1", "--camera", "30,25", *settings(projection="orthographic")],
    "projection-orthographic-outdoors": [TREE, *settings(camera="30,25", projection="orthographic")],
    "projection-orthographic-level": [TREE, *settings(projection="orthographic")],
    "shadow": [TREE, "--camera", "0,50,26", *settings(sun_azimuth=90, sun_elevation=50)],
    "forest": [TREE, "--forest", "40", *settings(forest_seeds=3)],
    "land-hills": [TREE, "--forest", "2500", "--camera", "30,10,150,0,10,0",
                   *settings(forest_seeds=2, terrain="hills", forest_clearings=0.3, look="evening")],
    "land-orthographic": [TREE, *settings(terrain="hills", projection="orthographic")],
    "land-undergrowth": [TREE, "--camera", "30,14,9,0,0.5,0", *settings(undergrowth=1500)],
    **{f"land-{name}": ["oak", "--camera", "30,25,2.5,3,0.1,2", *settings(season=season)]
       for name, season in (("summer", 0.3), ("autumn", 0.78))},
    "land-winter": [TREE, "--camera", "30,30,14", *settings(season=1)],
    "season-spring": [TREE, "--look", "studio", *settings(season=0.05)],
    "season-autumn": [TREE, "--look", "studio", *settings(season=0.7)],
    "season-winter": [TREE, "--look", "studio", *settings(season=1)],
    "growth": [TREE, "--look", "studio", "--growth", "0.92"],
    "wind": [TREE, "--look", "studio", "--time", "2", *settings(wind=1)],
    "transparent-solid": [TREE, "--transparent"],
    "transparent-flat": ["koch-snowflake", "-n", "3", "--transparent"],
    "transparent-ifs": ["barnsley-fern", "--transparent"],
    "transparent-mandelbrot": ["mandelbrot", "--transparent"],
}


def render(name, *more_flags):
    """The bytes of a scene's PNG."""
    model, *flags = SCENES[name]
    text = model if "\n" in model else ""
    command = [LINDEN, "render", "-" if text else model, "-o", "-", "--size", SIZE, "--no-metadata", *flags, *more_flags]
    done = subprocess.run(command, input=text.encode(), capture_output=True, timeout=300)
    if done.returncode:
        raise ChildProcessError(f"{name}: {done.stderr.decode(errors='replace')}")
    return done.stdout


def baseline_path(name):
    return PICTURES / f"{name}.png"


def baseline(name):
    return Picture.decode(baseline_path(name).read_bytes())


def mismatches(name, png):
    # Splatted points depend on the sample pattern about twice as much as surfaces do.
    return compare(baseline(name), Picture.decode(png), slack=2 if "ifs" in name.split("-") else 1)


def renew(names):
    """With no names, leaves alone the baselines that still match, so that a commit shows only what changed."""
    if unknown := [name for name in names if name not in SCENES]:
        sys.exit(f"no scene is called {', '.join(unknown)}; the scenes are {', '.join(SCENES)}")
    PICTURES.mkdir(exist_ok=True)
    for name in names or SCENES:
        path = baseline_path(name)
        png = render(name)
        if names or not path.exists() or mismatches(name, png):
            path.write_bytes(png)
            print(f"wrote {path.name}")
    for path in PICTURES.glob("*.png"):
        if path.stem not in SCENES:
            path.unlink()
            print(f"removed {path.name}")


if __name__ == "__main__":
    renew(sys.argv[1:])
