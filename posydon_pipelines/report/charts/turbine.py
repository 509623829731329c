"""The turbine's power and wear over wind speed and yaw (Figures 1 and 2 of the paper)."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps

from posydon_pipelines.report.charts import canvas
from posydon_pipelines.report.charts.canvas import INK, Image
from posydon_pipelines.turbine import TurbineModel
from posydon_pipelines.turbine.arrays import Floats

_WIND_AXIS, _YAW_AXIS = "Wind speed, m/s", "Yaw misalignment, degrees"
_HEIGHT_IN = 3.9
_LEAST_YAW_SPAN_DEG = 15
_WEAR_LEVELS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)
_WEAR_COLOURS = colormaps["RdBu_r"](np.linspace(0.17, 0.83, len(_WEAR_LEVELS) + 1))


def power_surface(model: TurbineModel, yaw_levels: Sequence[float]) -> Image:
    """Draw power as a surface, with a line at each yaw level that a plan may choose."""
    wind, yaw = _grid(model, yaw_levels, 45, 13)
    rated_mw = model.turbine.rated_mw
    with canvas.drawing(canvas.HALF_IN, _HEIGHT_IN) as figure:
        axes = figure.add_subplot(projection="3d", computed_zorder=False, elev=24, azim=-122)
        axes.plot_surface(
            wind, yaw, rated_mw * model.power(wind, yaw), cmap="viridis", alpha=0.8, linewidth=0
        )
        for level in yaw_levels:
            power_mw = rated_mw * model.power(wind[0], level)
            axes.plot(wind[0], np.full_like(power_mw, level), power_mw, color=INK, linewidth=0.8)
        axes.set(xlabel=_WIND_AXIS, ylabel=_YAW_AXIS, zlabel="Power, MW")
        axes.locator_params(nbins=5)
        axes.set_box_aspect((4, 3.4, 2.4), zoom=0.98)
        for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
            axis.set_pane_color("white")
        return canvas.to_image(figure)


def wear_map(model: TurbineModel, yaw_levels: Sequence[float]) -> Image:
    """Draw wear in bands of a logarithmic scale, with the contour of nominal wear in bold."""
    wind, yaw = _grid(model, yaw_levels, 111, 41)
    least, most = _WEAR_LEVELS[0], _WEAR_LEVELS[-1]
    wear = np.clip(model.wear(wind, yaw), least / 2, most * 2)
    with canvas.drawing(canvas.HALF_IN, _HEIGHT_IN) as figure:
        axes = figure.subplots()
        bands = axes.contourf(wind, yaw, wear, _WEAR_LEVELS, colors=_WEAR_COLOURS, extend="both")
        if crossed := [level for level in _WEAR_LEVELS[2::2] if wear.min() < level < wear.max()]:
            widths = [1.8 if level == 1 else 0.6 for level in crossed]
            axes.clabel(axes.contour(wind, yaw, wear, crossed, colors=INK, linewidths=widths), fmt="%g")
        scale = figure.colorbar(
            bands, ticks=_WEAR_LEVELS, format="%g", label="Days of life used per day of running"
        )
        scale.minorticks_off()
        axes.set(xlabel=_WIND_AXIS, ylabel=_YAW_AXIS)
        axes.grid(visible=False)
        return canvas.to_image(figure)


def _grid(model: TurbineModel, yaw_levels: Sequence[float], winds: int, yaws: int) -> tuple[Floats, ...]:
    span = max(_LEAST_YAW_SPAN_DEG, *map(abs, yaw_levels))
    wind = np.linspace(model.turbine.cut_in_ms, model.turbine.cut_out_ms, winds)
    return tuple(np.meshgrid(wind, np.linspace(-span, span, yaws)))
