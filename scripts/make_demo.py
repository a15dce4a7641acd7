"""Writes the demo's export: python -m scripts.make_demo"""

from pathlib import Path

from scripts.member_tables import definition_tables, wall_tables
from scripts.shear_building import Building, Tables, Wall, tables, write_export

# An eight-story block of flats with shops below: frames, a wall on each side, and two at the stairs.
DEMO = Building(
    names=("Zemin", *(f"{number}. Kat" for number in range(1, 7)), "Çatı"),
    heights=(4.0, *(3.0,) * 7),
    masses=(512.4, *(468.7,) * 6, 351.2),
    stiffness=(3.6e5, 4.0e5, 4.0e5, 4.0e5, 3.3e5, 3.3e5, 3.3e5, 3.3e5),
    offset=0.6,
    records=11,
    walls=(
        Wall("P1", 0, -4.0, -8.5, 6.0),
        Wall("P2", 0, 4.0, 8.5, 6.0),
        Wall("P3", 1, -13.0, 0.0, 6.2),
        Wall("P4", 1, 13.0, 0.0, 6.2),
        Wall("P5", 0, 0.5, -1.5, 3.0),
        Wall("P6", 1, -3.0, 2.0, 3.2),
    ),
    spectrum_scale=1.1,
    spectrum_eccentricity=0.05,
)


def export(building: Building = DEMO) -> Tables:
    return tables(building) | wall_tables(building) | definition_tables(building)


if __name__ == "__main__":
    write_export(Path(__file__).parent.parent / "fixtures/demo/tablolar.xlsx", export())
