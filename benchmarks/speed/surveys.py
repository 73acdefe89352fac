"""Inspections to time. Their images are real; their zones, sizes and prices are made up."""

from pathlib import Path

from benchmarks.speed.variants import variant

_HEAD = """\
inspection: {title: Benchmark}
conditions: {air_temperature: 15, surroundings_temperature: 15, reflected_temperature: 15, wind_speed: 0}
energy: {hours_per_year: 8000, price: 9.5, per: GJ, efficiency: 0.85, currency: EUR, fuel: natural_gas}
repairs:
  bridge: {fixed: 120, per_m2: 140}
  insulation: [{material: stone_wool, cost: {fixed: 300, per_m2: 130, per_m3: 650}}]
zones:
"""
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
    contents = [path.read_bytes() for path in originals]
    for number in range(images):
        path = folder / f"zone_{number * zones // images}" / f"FLIR{number:05}.jpg"
        path.parent.mkdir(exist_ok=True)
        # The number at the end tells apart two variants that happen to be drawn alike.
        path.write_bytes(variant(contents[number % len(contents)], number) + number.to_bytes(4))
    views = [f'views: [{{image: "zone_{number}/*.jpg", surface: auto}}]' for number in range(zones)]
    return _write(folder, views)


def reading_survey(folder: Path, zones: int) -> Path:
    """An inspection with one reading for each zone, and no images."""
    folder.mkdir()
    return _write(folder, [f"surface_temperature: {35 + 60 * n / zones:.2f}" for n in range(zones)])


def _write(folder: Path, measurements: list[str]) -> Path:
    zones = (
        _ZONE.format(number=n, area=20 + n % 50, measurement=each) for n, each in enumerate(measurements)
    )
    path = folder / "inspection.yaml"
    path.write_text(_HEAD + "".join(zones), encoding="utf-8")
    return path
