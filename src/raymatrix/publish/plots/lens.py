"""One sheet on a lens: its layout, ray fans and spots of polynomial against exact rays, and the shares."""

from itertools import accumulate
from math import isinf

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from raymatrix.lenses import exact
from raymatrix.lenses.aberrations import SEIDEL
from raymatrix.lenses.accuracy import pupil_points
from raymatrix.lenses.analysis import Analysis
from raymatrix.lenses.exact import Floats
from raymatrix.lenses.paraxial import image_distance
from raymatrix.publish.plots.canvas import BLUE, GREEN, GREY, ORANGE

FIELDS = (0.0, 0.7, 1.0)


def sheet(analysis: Analysis) -> Figure:
    figure = Figure(figsize=(7.2, 8.8))
    grid = figure.add_gridspec(4, 1, height_ratios=(5, 4, 4.4, 4))
    layout, fans, spots, shares = (figure.add_subfigure(grid[i]) for i in range(4))
    fields = FIELDS if analysis.edge.size else FIELDS[:1]
    unit = "rad" if analysis.angular else "mm"
    _layout(layout.subplots(), analysis, fields)
    for panel, draw, label in ((fans, _fan, "ray error"), (spots, _spot, "spot, y")):
        row = panel.subplots(1, len(fields), squeeze=False)[0]
        for axes, field in zip(row, fields, strict=True):
            draw(axes, analysis, field)
            axes.ticklabel_format(scilimits=(-3, 4), useOffset=False)
            axes.locator_params(nbins=4)
        row[0].set_ylabel(f"{label} ({unit})")
        panel.legend(*row[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, fontsize=8)
    _shares(shares.subplots(), analysis, unit)
    return figure


def _along_y(values: Floats) -> Floats:
    return np.array([0 * values, values])


def _layout(axes: Axes, analysis: Analysis, fields: tuple[float, ...]) -> None:
    lens = analysis.lens
    vertices = list(accumulate((one.thickness or 0.0 for one in lens.interfaces[:-1]), initial=0.0))
    start = analysis.rays(_along_y(np.repeat(fields, 3)), _along_y(np.tile([-1.0, 0.0, 1.0], len(fields))))
    path = list(exact.path(lens, start))
    length = max(np.ptp(vertices), 2 * abs(analysis.paraxial.marginal[0].height), 1e-3)
    near = not isinf(lens.object_distance) and 0 < lens.object_distance < 5 * length
    end, first = image_distance(lens), np.nanmin([0, *path[0].points[2]])
    first = -lens.object_distance if near else min(first, *vertices) - 0.15 * length
    if analysis.angular or abs(end) > 50 * length:
        end = 0.3 * length * (-1) ** sum(one.mirror for one in lens.interfaces)
    y = np.array([start.at(first)[1], *(rays.points[1] for rays in path), path[-1].at(end)[1]])
    z = np.array([0 * y[0] + first, *(r.points[2] + v for r, v in zip(path, vertices, strict=True))])
    z = np.vstack([z, np.full_like(y[0], vertices[-1] + end)])
    y[:, np.isnan(y[-1])] = np.nan  # a ray that is lost on the way is not drawn
    for i, (field, colour) in enumerate(zip(fields, (BLUE, GREEN, ORANGE), strict=False)):
        fan = slice(3 * i, 3 * i + 3)
        axes.plot(z[:, fan], y[:, fan], color=colour, linewidth=0.6)
        axes.plot([], [], color=colour, label=f"H = {field:g}{' (lost)' if np.isnan(y[0, fan]).all() else ''}")
    _surfaces(axes, analysis, vertices, np.nan_to_num(np.abs(y[1:-1])).max(axis=1))
    axes.set(xlabel="z (mm)", ylabel="y (mm)")
    axes.set_aspect("equal", "datalim")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)


def _surfaces(axes: Axes, analysis: Analysis, vertices: list[float], reach: Floats) -> None:
    lens, outlines = analysis.lens, []
    solid = [one.medium.index > 1.01 for one in lens.interfaces[:-1]] + [False]
    for i, (interface, vertex) in enumerate(zip(lens.interfaces, vertices, strict=True)):
        neighbours = [reach[i], reach[i - 1] * solid[i - 1], reach[(i + 1) % len(reach)] * solid[i]]
        y = np.linspace(-1, 1, 81) * min(max(neighbours), 1.3 * reach[i]) * 1.04
        z = vertex + exact.heights(interface, _along_y(y))
        outlines.append(np.array([z, y])[:, np.isfinite(z)])
        if interface.mirror or interface.medium != (lens.interfaces[i - 1].medium if i else lens.object_medium):
            axes.plot(z, y, color="black", linewidth=1.6 if interface.mirror else 0.8)
        else:
            axes.plot(z, y, color=GREY, linewidth=0.6, linestyle=":")
        if i and solid[i - 1]:
            axes.fill(*np.hstack([outlines[-2], outlines[-1][:, ::-1]]), color="#dbe9f4", zorder=0)
    stop = abs(analysis.paraxial.marginal[lens.stop + 1].height)
    for side in (stop, -stop):
        axes.plot([vertices[lens.stop]] * 2, [side, 1.25 * side], color="black", linewidth=2)


def _errors(analysis: Analysis, field: float, pupil: Floats) -> tuple[Floats, Floats]:
    """Exact and polynomial landing points, both from the exact chief ray's (or else the polynomial's)."""
    pupil = np.hstack([np.zeros((2, 1)), pupil])
    fields = _along_y(np.full(pupil.shape[1], field))
    traced, series = analysis.exact(fields, pupil), analysis.series(fields, pupil)[analysis.basis.order]
    centre = traced[:, :1] if np.isfinite(traced[:, 0]).all() else series[:, :1]
    return traced[:, 1:] - centre, series[:, 1:] - centre


def _fan(axes: Axes, analysis: Analysis, field: float) -> None:
    p = np.linspace(-1, 1, 41)
    for row, name, colour in ((1, "tangential", BLUE), (0, "sagittal", ORANGE)):
        traced, series = _errors(analysis, field, _along_y(p) if row else _along_y(p)[::-1])
        axes.plot(p, series[row], color=colour, label=f"{name}, order {analysis.basis.order}")
        axes.plot(p[::2], traced[row, ::2], "o", color=colour, markersize=3, fillstyle="none", label="exact")
    axes.set_xlabel(f"pupil, at H = {field:g}")


def _spot(axes: Axes, analysis: Analysis, field: float) -> None:
    traced, series = _errors(analysis, field, pupil_points())
    axes.plot(*traced, "o", color=GREY, markersize=3.5, markeredgewidth=0.6, fillstyle="none", label="exact")
    axes.plot(*series, ".", color=ORANGE, markersize=2.5, label=f"order {analysis.basis.order}")
    axes.set_aspect("equal", "datalim")
    axes.set_xlabel(f"x, at H = {field:g}")


def _shares(axes: Axes, analysis: Analysis, unit: str) -> None:
    rows = [*analysis.shares, analysis.named]
    labels = [*(str(one.number) for one in analysis.lens.interfaces), "sum"]
    for i, name in enumerate(SEIDEL.values()):
        axes.bar(np.arange(len(rows)) + (i - 2) * 0.16, [row[name] for row in rows], 0.16, label=name)
    ticks = sorted({*range(0, len(rows) - 1, len(rows) // 25 + 1), len(rows) - 1})
    axes.set_xticks(ticks, [labels[i] for i in ticks])
    axes.yaxis.set_major_locator(MaxNLocator(5))
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set(xlabel="surface", ylabel=f"share ({unit})")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)
