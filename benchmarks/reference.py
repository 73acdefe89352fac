"""Where the real camera files are; see docs/development.md."""

import os
from pathlib import Path

_BESIDE_CHECKOUT = Path(__file__).resolve().parents[2] / "shared"
_DATA = Path(os.environ.get("THERMO_REFERENCE_DATA", _BESIDE_CHECKOUT)).absolute()
CAMERAS, FIELD = _DATA / "cameras", _DATA / "field"
