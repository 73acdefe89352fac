"""Mean Nusselt numbers of bodies in a fluid. Arguments and results are dimensionless and broadcast.

docs/reference/heat.md gives each correlation's length and range.
"""

import numpy as np

from thermo_pipeline.arrays import Numbers


def nusselt_vertical_plate_churchill_chu(rayleigh: Numbers, prandtl: Numbers) -> Numbers:
    """Free convection on the height, laminar or turbulent."""
    return _churchill_chu(rayleigh, prandtl, 0.825, 0.492)


def nusselt_horizontal_cylinder_churchill_chu(rayleigh: Numbers, prandtl: Numbers) -> Numbers:
    """Free convection on the diameter, for Ra up to 1e12."""
    return _churchill_chu(rayleigh, prandtl, 0.6, 0.559)


def _churchill_chu(rayleigh: Numbers, prandtl: Numbers, at_rest: float, scale: float) -> Numbers:
    return (at_rest + 0.387 * rayleigh ** (1 / 6) / (1 + (scale / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2


def nusselt_sphere_churchill(rayleigh: Numbers, prandtl: Numbers) -> Numbers:
    """Free convection on the diameter, with the term that carries it into turbulent flow."""
    reduced = rayleigh / (1 + (0.469 / prandtl) ** (9 / 16)) ** (16 / 9)
    nusselt: Numbers = 2 + 0.589 * reduced**0.25 * (1 + 7.44e-8 * reduced) ** (1 / 12)
    return nusselt


def nusselt_unstable_face_mcadams(rayleigh: Numbers) -> Numbers:
    """Free convection on area / perimeter, for a hot face that looks up or a cold one that looks down."""
    return np.where(rayleigh > 1e7, 0.15 * np.cbrt(rayleigh), 0.54 * rayleigh**0.25)


def nusselt_stable_face_mcadams(rayleigh: Numbers) -> Numbers:
    """Free convection on area / perimeter, for a hot face that looks down or a cold one that looks up."""
    nusselt: Numbers = 0.27 * rayleigh**0.25
    return nusselt


def nusselt_laminar_plate_pchelkin(grashof: Numbers, prandtl: Numbers) -> Numbers:
    """Free convection on the height of a wall, for Ra from 1e4 to 6e10 (Kocot et al., Table 2)."""
    nusselt: Numbers = 0.902 * prandtl**0.5 * (0.25 * grashof / (0.861 + prandtl)) ** 0.25
    return nusselt


def nusselt_turbulent_plate_pchelkin(grashof: Numbers, prandtl: Numbers) -> Numbers:
    """Free convection on the height of a wall, for Ra above 6e10 (Kocot et al., Table 2)."""
    nusselt: Numbers = 0.025 * prandtl**0.47 * (grashof / (1 + 0.494 * prandtl**0.66)) ** 0.4
    return nusselt


def nusselt_flat_plate_pohlhausen_colburn(reynolds: Numbers, prandtl: Numbers) -> Numbers:
    """Flow along a plate, on its length: laminar, with a turbulent part beyond Re 5e5."""
    return np.where(reynolds > 5e5, 0.037 * reynolds**0.8 - 871, 0.664 * reynolds**0.5) * np.cbrt(prandtl)


def nusselt_cylinder_churchill_bernstein(reynolds: Numbers, prandtl: Numbers) -> Numbers:
    """Flow across a cylinder, on its diameter, for Re Pr above 0.2."""
    laminar = 0.62 * reynolds**0.5 * prandtl ** (1 / 3) / (1 + (0.4 / prandtl) ** (2 / 3)) ** 0.25
    nusselt: Numbers = 0.3 + laminar * (1 + (reynolds / 282_000) ** 0.625) ** 0.8
    return nusselt


def nusselt_sphere_whitaker(reynolds: Numbers, prandtl: Numbers) -> Numbers:
    """Flow past a sphere, on its diameter, fitted up to Re 7.6e4. The viscosity ratio is taken as 1."""
    nusselt: Numbers = 2 + (0.4 * reynolds**0.5 + 0.06 * reynolds ** (2 / 3)) * prandtl**0.4
    return nusselt
