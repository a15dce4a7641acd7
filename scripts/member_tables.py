"""The example building's walls, sections and definitions, laid out like ETABS tables."""

from itertools import product

import numpy as np

from scripts.shear_building import CASE, Building, Tables

STATIC = [
    (f"E{way}{suffix}", axis, ratio)
    for axis, way in enumerate("XY")
    for suffix, ratio in (("", 0), ("P", 0.05), ("N", -0.05))
]
_SHELL = [f"{name} Modifier" for name in ("f22", "f12", "m11", "m22")]


def wall_tables(building: Building) -> Tables:
    """Story Forces with its moments and torques takes the place of the plain one's static rows."""
    names, down, (width, depth) = building.names, range(building.count - 1, -1, -1), building.plan
    z = np.cumsum(building.heights)
    levers = np.maximum(z - (z - building.heights)[:, None], 0)  # of each floor about each story's bottom
    forces, piers = [], []
    for case, axis, ratio in STATIC:
        loads, motion = building.equivalent(axis, ratio)
        carried, moments = np.cumsum(loads[::-1], axis=0)[::-1], levers @ loads[:, :2]
        forces += [
            [names[n], case, "LinStatic", "", "Bottom", *-carried[n], moments[n, 1], -moments[n, 0]] for n in down
        ]
        for wall in building.walls:
            moment = levers @ wall.stiffness(building.heights) @ motion @ wall.lever
            piers += [[names[n], wall.name, case, "LinStatic", "", "Bottom", 0.0, 0.0, moment[n]] for n in down]
    for axis, way in enumerate("XY"):
        shear = building.spectrum(axis)[2]
        forces += [[names[n], f"RS{way}", "LinRespSpec", "Max", "Bottom", *np.roll([shear[n], 0], axis)] for n in down]
    corners = list(enumerate(product((-width / 2, width / 2), (-depth / 2, depth / 2)), 1))
    return {
        "Story Forces": (
            ["Story", *CASE, "Location", "VX", "VY", "T", "MX", "MY"],
            [""] * 5 + ["kN"] * 2 + ["kN-m"] * 3,
            forces,
        ),
        "Pier Section Properties": (
            ["Story", "Pier", "AxisAngle", "Width Bottom", "Thickness Bottom", "CG Bottom X", "CG Bottom Y"],
            ["", "", "deg", "m", "m", "m", "m"],
            [
                [names[n], one.name, 90 * one.axis, one.length, one.thickness, one.x, one.y]
                for n in down
                for one in building.walls
            ],
        ),
        "Pier Forces": (
            ["Story", "Pier", *CASE, "Location", "P", "M2", "M3"],
            [""] * 6 + ["kN", "kN-m", "kN-m"],
            piers,
        ),
        "Point Object Connectivity": (
            ["UniqueName", "Story", "PointBay", "X", "Y"],
            ["", "", "", "m", "m"],
            [[10 * n + label, names[n], label, x, y] for n in down for label, (x, y) in corners],
        ),
    }


def definition_tables(building: Building, columns: int = 20) -> Tables:
    """Cracked sections and a mass of G + 0.3·Q. The lower half of the stories has the larger columns."""
    stories = list(enumerate(building.names))[::-1]
    frames = [
        [name, f"{kind[0]}{label}", kind, section, ""]
        for n, name in stories
        for kind, section in (("Column", "S60x60" if n < building.count / 2 else "S50x50"), ("Beam", "K30x60"))
        for label in range(1, columns + 1)
    ]
    areas = [
        [name, f"W{label}", "P30", "Wall", ""] for _, name in stories for label in range(1, len(building.walls) + 1)
    ]
    areas += [[name, "F1", "D15", "Slab", ""] for _, name in stories]
    patterns = [
        ("G", "Dead", 1),
        ("Duvar", "Super Dead", 0),
        ("Q", "Live", 0),
        *((case, "Seismic", 0) for case, _, _ in STATIC),
    ]
    spectra = [
        [f"RS{way}", f"U{axis}", 9.81 * building.spectrum_scale, building.spectrum_eccentricity]
        for axis, way in enumerate("XY", 1)
    ]
    return {
        "Frame Assignments - Summary": (["Story", "Label", "Design Type", "Analysis Section", "Modifiers"], [], frames),
        "Frame Section Property Definitions - Concrete Rectangular": (
            ["Name", "Material", "Depth", "Width", "Design Type", "I22 Modifier", "I33 Modifier"],
            ["", "", "mm", "mm"],
            [
                ["S60x60", "C30", 600, 600, "Column", 0.7, 0.7],
                ["S50x50", "C30", 500, 500, "Column", 0.7, 0.7],
                ["K30x60", "C30", 600, 300, "Beam", 0.35, 0.35],
            ],
        ),
        "Area Assignments - Summary": (["Story", "Label", "Section Property", "Property Type", "Modifiers"], [], areas),
        "Wall Property Definitions - Specified": (
            ["Name", "Wall Thickness", *_SHELL],
            ["", "mm"],
            [["P30", 300, 0.5, 0.5, 0.25, 0.25]],
        ),
        "Slab Property Definitions": (
            ["Name", "Property Type", *_SHELL],
            [],
            [["D15", "Slab", 0.25, 0.25, 0.25, 0.25]],
        ),
        "Load Pattern Definitions": (["Name", "Type", "Self Weight Multiplier"], [], [list(one) for one in patterns]),
        "Mass Source Definition": (
            ["Name", "Is Default", "Source Self Mass?", "Source Load Patterns?", "Load Pattern", "Multiplier"],
            [],
            [["Kütle", "Yes", "No", "Yes", "G", 1], ["Kütle", "", "", "", "Duvar", 1], ["Kütle", "", "", "", "Q", 0.3]],
        ),
        "Load Case Definitions - Response Spectrum": (
            ["Name", "Load Name", "Trans Accel SF", "Eccentricity Ratio"],
            [],
            spectra,
        ),
    }
