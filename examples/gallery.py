"""Draws the manual's pictures: python examples/gallery.py [FOLDER]"""

import sys
from pathlib import Path

from matplotlib.figure import Figure

import curvemap as cm

HERE = Path(__file__).parent


def cover(ax):
    cm.arrange(cm.read(HERE / "curves.txt")).plot(ax, bounds=(-2.5, -1.5, 2.5, 2.25))


def repeated_factor(ax):
    cm.analyze("(x^2 + y^2 - 1)^2").plot(ax)


def isolated_point(ax):
    cm.analyze("y^2 = x^3 - x^2").plot(ax)


def tiny_oval(ax):
    topology = cm.analyze("y^2 = x^3 - x^2 - 384x - 2772")
    topology.plot(ax, bounds=(-20, -20, 30, 20))
    topology.plot(ax.inset_axes((0.36, 0.42, 0.42, 0.52)), bounds=(-11.1, -0.12, -10.87, 0.12))


def worked_example(ax):
    cm.analyze("y^4 - 6y^2x + x^2 - 4y^2x^2 + 24x^3").plot(
        ax, bounds=(-3, -6, 5, 6), rectangles=True
    )


def asymptotes(ax):
    cm.analyze("y(x^2 - 1) = x^3").plot(ax)


def region(ax):
    cm.Region.from_inequalities(
        "x^2 + y^2 <= 4 and (x^2 + y^2)^2 >= 3(x^2 - y^2) and y > x^2 - 2"
    ).plot(ax)


def offset(ax):
    parabola = cm.Parametric("t", "t^2", (-2, 2))
    cm.arrange([parabola, cm.offset(parabola, 1)]).plot(ax)


def loose_ends(ax):
    outline = cm.Polyline([(0.2, 0), (6, 0), (6, 4), (0, 4), (0, 0.1)], bulges=[0, 0.5, 0, 0])
    cm.arrange([outline, cm.Circle((5, 2), 1), cm.Bezier([(1, 4), (1, 0), (3, 5), (3, 0)])]).plot(
        ax, loose_ends=True
    )


PICTURES = [
    cover,
    repeated_factor,
    isolated_point,
    tiny_oval,
    worked_example,
    asymptotes,
    region,
    offset,
    loose_ends,
]


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for draw in PICTURES:
        figure = Figure((4.5, 4), layout="constrained")
        draw(figure.subplots())
        figure.savefig(
            folder / f"{draw.__name__.replace('_', '-')}.png", dpi=100, bbox_inches="tight"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "gallery"))
