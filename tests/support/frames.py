"""Frames that are put together member by member, and laid out like SAP2000 tables with displacements that are given."""

from itertools import pairwise, product

import postproc
from tests.support.exports import sheet
from tests.support.projects import PROJECT

CASES = {"EX": (1, 0), "EY": (0, 1)}


class Frame:
    def __init__(self):
        self.joints, self.frames, self.areas = {}, [], []
        self.supports, self.masses, self.diaphragms, self.springs = set(), {}, {}, set()

    def joint(self, point):
        return self.joints.setdefault(tuple(round(value, 6) for value in point), len(self.joints) + 1)

    def member(self, *points):
        self.frames += [(self.joint(start), self.joint(end)) for start, end in pairwise(points)]
        return self

    def area(self, *corners):
        self.areas.append(tuple(map(self.joint, corners)))
        return self

    def columns(self, xs, ys, zs, supported=True):
        for x, y in product(xs, ys):
            self.member(*((x, y, z) for z in zs))
            self.supports |= {self.joint((x, y, zs[0]))} if supported else set()
        return self

    def floor(self, xs, ys, z, mass=10.0, diaphragm=None):
        for x in xs:
            self.member(*((x, y, z) for y in ys))
        for y in ys:
            self.member(*((x, y, z) for x in xs))
        for joint in (self.joint((x, y, z)) for x, y in product(xs, ys)):
            self.masses[joint] = self.masses.get(joint, 0) + mass
            self.diaphragms |= {joint: diaphragm} if diaphragm else {}
        return self

    def box(self, xs, ys, zs, mass=10.0, supported=True, diaphragm=None):
        self.columns(xs, ys, zs, supported)
        for z in zs[1:]:
            self.floor(xs, ys, z, mass, diaphragm and f"{diaphragm}{z}")
        return self

    def sheets(self, move=lambda x, y, z: z / 1000, exported=lambda x, y, z: True, turn=1 + 0j):
        """Each case moves a joint by `move` along its load, and loads it with its mass times its height."""
        points = {joint: point for point, joint in self.joints.items()}
        runs = [(name, complex(*along) * turn) for name, along in CASES.items()]
        placed = {joint: complex(x, y) * turn for joint, (x, y, _) in points.items()}
        moves = [
            (joint, case, "LinStatic", (shift := way * (joint not in self.supports) * move(*point)).real, shift.imag)
            for joint, point in points.items()
            for case, way in runs
            if exported(*point)
        ]
        forces = {joint: mass * max(points[joint][2], 0) / 4 for joint, mass in self.masses.items()}
        total = sum(forces.values())
        return {
            "coordinates": sheet(
                "Joint Coordinates",
                "Joint XorR:m Y:m Z:m",
                [(n, placed[n].real, placed[n].imag, point[2]) for n, point in points.items()],
            ),
            "frames": sheet(
                "Connectivity - Frame", "Frame JointI JointJ", [(n, *ends) for n, ends in enumerate(self.frames, 1)]
            ),
            "areas": sheet(
                "Connectivity - Area",
                "Area Joint1 Joint2 Joint3 Joint4",
                [(n, *corners) for n, corners in enumerate(self.areas, 1)],
            ),
            "restraints": sheet(
                "Joint Restraint Assignments",
                "Joint U1 U2 U3",
                [(joint, "Yes", "Yes", "Yes") for joint in self.supports],
            ),
            "springs": sheet(
                "Joint Spring Assignments 1 - Uncoupled",
                "Joint U1 U2 U3",
                [(joint, 1e4, 1e4, 0) for joint in self.springs],
            ),
            "constraints": sheet(
                "Joint Constraint Assignments",
                "Joint Constraint Type",
                [(*pair, "Diaphragm") for pair in self.diaphragms.items()],
            ),
            "masses": sheet(
                "Assembled Joint Masses",
                "Joint U1:KN-s2/m U2:KN-s2/m",
                [(joint, *[self.masses.get(joint, 0)] * 2) for joint in points],
            ),
            "joints": sheet("Joint Displacements", "Joint OutputCase CaseType U1:m U2:m", moves),
            "loads": sheet(
                "Joint Loads - Force",
                "Joint LoadPat F1:KN F2:KN",
                [
                    (joint, case, force * way.real, force * way.imag)
                    for joint, force in forces.items()
                    for case, way in runs
                ],
            ),
            "reactions": sheet(
                "Base Reactions",
                "OutputCase CaseType GlobalFX:KN GlobalFY:KN GlobalFZ:KN",
                [(case, "LinStatic", -total * way.real, -total * way.imag, 0) for case, way in runs],
            ),
        }


def checked(folder, sheets, data=PROJECT):
    """The JSON of a whole run on these sheets."""
    for old in folder.glob("*.csv"):
        old.unlink()
    for name, one in sheets.items():
        (folder / f"{name}.csv").write_text(one.text(), "utf-8")
    return postproc.check(folder, data).to_dict("en")
