"""Fluke's .is2 files, in both their containers. The layouts are in docs/reference/formats.md."""

from thermo_pipeline.thermogram import Thermogram


def read_fluke(data: bytes, source: str) -> Thermogram | None:
    """The thermogram in a Fluke file; None if the file is not Fluke's."""
    if data.startswith(b"PK\x03\x04"):
        from thermo_pipeline.readers.fluke.archive import read_archive

        return read_archive(data, source)
    if data.startswith(b"\0\1\0\1\0\0\0\0"):
        from thermo_pipeline.readers.fluke.records import read_records

        return read_records(data, source)
    return None
