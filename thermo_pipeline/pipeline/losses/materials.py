"""The materials that an inspection can name."""

from thermo_pipeline.config.insulation import Layer as StatedLayer
from thermo_pipeline.config.insulation import Made, OwnMaterial
from thermo_pipeline.config.section import folded
from thermo_pipeline.heat.construction import Layer
from thermo_pipeline.heat.materials import MATERIALS, Material

STEEL_LIMIT_C = MATERIALS["carbon_steel"].service_limit_c or 0.0
"""Taken for a shell whose metal is not stated."""
_METAL_W_MK = 10.0


def is_metal(material: Material) -> bool:
    """Whether it conducts as a metal does, and so shields nothing."""
    return min(material.conductivities_w_mk) >= _METAL_W_MK


class Materials:
    """The built-in materials, and the inspection's own, which go first."""

    def __init__(self, own: dict[str, OwnMaterial]) -> None:
        self._known = MATERIALS | {
            folded(name): Material.from_table(
                name, each.conductivity_w_mk, each.service_limit_c, each.source or ""
            )
            for name, each in own.items()
        }

    def of(self, made: Made) -> Material:
        """The material that a layer or an offer names or describes."""
        if made.material:
            return self._known[folded(made.material)]
        table = made.conductivity_w_mk or {}
        span = " to ".join(
            dict.fromkeys(f"{value:.3g}" for value in (min(table.values()), max(table.values())))
        )
        return Material.from_table(f"insulation ({span} W/mK)", table)

    def layers(self, stated: tuple[StatedLayer, ...]) -> list[Layer]:
        """Layers for the conduction model."""
        return [Layer(self.of(layer), layer.thickness_m, layer.deterioration) for layer in stated]
