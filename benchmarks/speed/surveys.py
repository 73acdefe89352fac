"""Inspections to time. Their images are real; their zones, sizes and prices are made up."""

import json
from pathlib import Path

from benchmarks.speed.variants import variant

_HEAD = """\
inspection: {title: Benchmark}
conditions: {air_temperature: 15, surroundings_temperature: 15, reflected_temperature: 15, wind_speed: 0}
energy: {hours_per_year: 8000, price: 9.5, per: GJ, efficiency: 0.85, currency: EUR, fuel: natural_gas}
repairs:
  bridge: {fixed: 120, per_m2: 140}
  insulation: [{material: stone_wool, cost: {fixed: 300, per_m2: 130, per_m3: 650}}]
"""
_VARIANTS = 500
"""Making more takes longer than the run that is timed."""
_ZONE = """\
  - name: Zone {number}
    geometry: {{shape: wall, height: 3, area: {area}}}
    emissivity: 0.9
    process_temperature: 330
    insulation: [{{material: stone_wool, thickness: 75 mm}}]
    {measurement}
"""


def image_survey(folder: Path, originals: list[Path], images: int, zones: int) -> Path:
    """An inspection with `surface: auto`, of files that all differ: variants of the originals in turn."""
    folder.mkdir()
    paths = [folder / f"zone_{number * zones // images}" / f"FLIR{number:05}.jpg" for number in range(images)]
    for number, path in enumerate(paths):
        if number < _VARIANTS:
            content = variant(originals[number % len(originals)].read_bytes(), number)
        else:
            content = paths[number % _VARIANTS].read_bytes()
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content + number.to_bytes(4))  # so that no two have the same hash
    views = [f'views: [{{image: "zone_{number}/*.jpg", surface: auto}}]' for number in range(zones)]
    return _write(folder, views)


def reading_survey(folder: Path, zones: int, weather: Path | None = None) -> Path:
    """An inspection with one reading for each zone and no images, in the climate of a weather file if given."""
    folder.mkdir()
    climate = f"climate: {{file: {json.dumps(str(weather))}}}\n" if weather else ""
    return _write(folder, [f"surface_temperature: {35 + 60 * n / zones:.2f}" for n in range(zones)], climate)


def _write(folder: Path, measurements: list[str], climate: str = "") -> Path:
    zones = (
        _ZONE.format(number=n, area=20 + n % 50, measurement=each) for n, each in enumerate(measurements)
    )
    path = folder / "inspection.yaml"
    path.write_text(_HEAD + climate + "zones:\n" + "".join(zones), encoding="utf-8")
    return path
