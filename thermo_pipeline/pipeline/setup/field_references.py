"""Emissivity and reflected temperature from references placed in the scene, as in the field."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from thermo_pipeline.calibration import Calibration, Settings
from thermo_pipeline.config.document import Location
from thermo_pipeline.config.loading import InspectionFile
from thermo_pipeline.config.views import EmissivityReference, FoilReference, Region, Source
from thermo_pipeline.errors import ThermoError
from thermo_pipeline.pipeline.log import Misfit
from thermo_pipeline.pipeline.setup.image_files import Correction, ImageFile
from thermo_pipeline.pipeline.setup.regions import outline_mask
from thermo_pipeline.thermogram import Quality, Thermogram

MIN_CONTRAST_K = 10.0
"""Nearer than this to the reflected temperature, an error of 0.5 K moves the emissivity by over 5 %."""
_ABOVE_ONE = 1.03
"""A reading this far above a blackbody's is noise, and gives an emissivity of 1."""


def foil_temperature_c(
    reference: FoilReference, correction: Correction, file: InspectionFile, decoder: str, location: Location
) -> float:
    """The reflected temperature: the foil's, decoded as a blackbody with no air path. [°C]"""
    scene = _Scene.of(reference, replace(correction, distance_m=0.0), file, decoder, location)
    return float(scene.calibration.curve.temperature_c(scene.signal(reference.foil, "foil")))


def reference_emissivity(
    reference: EmissivityReference,
    correction: Correction,
    file: InspectionFile,
    decoder: str,
    location: Location,
) -> float:
    """The emissivity at which the bare patch reads the temperature of the tape or the probe. [-]"""
    scene = _Scene.of(reference, correction, file, decoder, location)
    reflected_c = scene.settings.reflected_temperature_c
    true_c = reference.contact_temperature_c
    if true_c is None:
        assert reference.tape and reference.tape_emissivity  # noqa: PT018
        tape = scene.signal(reference.tape, "tape")
        true_c = float(scene.calibration.surface_temperature_c(tape, reference.tape_emissivity, reflected_c))
    if not abs(true_c - reflected_c) >= MIN_CONTRAST_K:
        raise Misfit(
            location,
            f"the reference, at {true_c:.1f} °C, is within {MIN_CONTRAST_K:g} K of the reflected temperature, "
            "so it cannot fix the emissivity. Use a hotter patch, or state the emissivity.",
        )
    true, reflected = scene.calibration.curve.signal([true_c, reflected_c])
    emissivity = float((scene.signal(reference.surface, "surface") - reflected) / (true - reflected))
    if not 0.01 <= emissivity <= _ABOVE_ONE:
        raise Misfit(
            location,
            f"the reference gives an emissivity of {emissivity:.2f}, which cannot be. Check that both patches are "
            "at one temperature and not swapped, and check the reflected temperature.",
        )
    return min(emissivity, 1.0)


@dataclass(frozen=True)
class _Scene:
    image: Thermogram
    calibration: Calibration
    settings: Settings
    file: InspectionFile
    location: Location

    @classmethod
    def of(
        cls, source: Source, correction: Correction, file: InspectionFile, decoder: str, location: Location
    ) -> Self:
        where = (*location, "image")
        paths = file.images.match(source.image)
        if len(paths) != 1:
            raise Misfit(where, f"matches {len(paths)} files. A reference is in one image: name it.")
        try:
            image, _ = ImageFile.of(paths[0], file.images.root, source, decoder).read()
        except ThermoError as error:
            raise Misfit(where, str(error)) from error
        settings = correction.settings(image)
        if image.calibration is None or settings is None:
            raise Misfit(
                where, f"{image.source} is a finished table. Give `exported_with`, or the camera's file."
            )
        image.calibration.check(settings)
        return cls(image, image.calibration, settings, file, location)

    def signal(self, region: Region, key: str) -> float:
        """The mean signal that leaves a patch."""
        where = (*self.location, key)
        apparent_c = self.calibration.temperature_c(self.image.signal, replace(self.settings, emissivity=1.0))
        mask = outline_mask(region, self.image, self.file.folder, where)
        if (self.image.quality(apparent_c)[mask] >= Quality.SATURATED).any():
            raise Misfit(where, "holds saturated or unreadable pixels. Choose another patch.")
        return float(np.mean(self.calibration.curve.signal(apparent_c[mask])))
