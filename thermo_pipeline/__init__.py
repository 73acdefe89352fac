"""Heat loss, its cost and what to repair first, from radiometric thermal images."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from thermo_pipeline.errors import ConfigError, ThermoError
from thermo_pipeline.moved import MovedModules
from thermo_pipeline.version import __version__

if TYPE_CHECKING:
    from thermo_pipeline.pipeline.analysis import analyse
    from thermo_pipeline.pipeline.comparison import compare
    from thermo_pipeline.readers import read
    from thermo_pipeline.results.inspection import Result
    from thermo_pipeline.segmentation.bridges import find_bridges
    from thermo_pipeline.segmentation.stitching import stitch
    from thermo_pipeline.segmentation.surface import find_surface
    from thermo_pipeline.thermogram import Thermogram

__all__ = [
    "ConfigError",
    "Result",
    "ThermoError",
    "Thermogram",
    "__version__",
    "analyse",
    "compare",
    "find_bridges",
    "find_surface",
    "read",
    "stitch",
]

sys.meta_path.append(MovedModules())

# Imported on first use, so that `thermo --help` does not wait for NumPy.
_HOMES = {
    "Result": "results.inspection",
    "Thermogram": "thermogram",
    "analyse": "pipeline.analysis",
    "compare": "pipeline.comparison",
    "find_bridges": "segmentation.bridges",
    "find_surface": "segmentation.surface",
    "read": "readers",
    "stitch": "segmentation.stitching",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
