import numpy as np

from posydon_pipelines.settings import Settings
from posydon_pipelines.turbine import Readings, TurbineModel


def model_with(**sections):
    return TurbineModel.from_settings(Settings.model_validate(sections))


def readings_of(*turbines):
    """Each turbine is a list of (age, signal), possibly empty."""
    rows = [(*points[0], *points[-1]) if points else (np.nan,) * 4 for points in turbines]
    return Readings(*np.array(rows, dtype=float).T)


def write_csv(path, header, rows):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")
    return path
