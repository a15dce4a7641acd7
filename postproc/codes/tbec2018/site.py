"""The site's soil class and spectra, from the project file and from AFAD's reports, which must agree."""

import math
from collections.abc import Iterator, Sequence

from postproc.codes.tbec2018.spectrum import T_L, TABULATED_SOILS, Spectrum
from postproc.codes.working import Quantity, equation, table
from postproc.core.errors import InputError, Lacking, attempt, needed
from postproc.core.memo import remembered
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.core.tracing import Origin, exported, given
from postproc.model import HazardReport
from postproc.project.schema import HazardLevel, Project
from postproc.project.validation import ProjectError

LEVELS = (2, 3)
_SOILS = (*TABULATED_SOILS, "ZF")
# AFAD prints three decimals, and rounds the site coefficient before it multiplies.
_PRINTED, _PRINTED_SHARE = 0.002, 0.005
_USUAL_CORNERS = (0.03, T_L / 2)  # s; a TB beyond these comes from a slip in SDS or SD1
_SAME_PLACE = 0.001  # degrees, about 100 m


def _agree(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_PRINTED_SHARE, abs_tol=_PRINTED)


class Site:
    def __init__(self, project: Project, hazards: Sequence[HazardReport]) -> None:
        self._project, self._hazards = project, hazards
        if project.site.soil not in (None, *_SOILS):
            reason = Message("project_error.choice", value=project.site.soil, choices=listing(_SOILS))
            raise self._fault("site.soil", reason)
        self.soil: str | None = project.site.soil or (hazards[0].soil if hazards else None)
        for report in hazards:
            self._verify(report)
        design, service = (attempt(self.spectrum, level) for level in LEVELS)
        if design and service and (service.sds > design.sds or service.sd1 > design.sd1):
            raise self._fault("site.dd3", Message("project_error.levels_swapped"))

    def _fault(self, key: str, reason: Message) -> ProjectError:
        return ProjectError({key: reason}, self._project.path)

    def _typed(self, level: int) -> HazardLevel:
        return self._project.site.dd2 if level == 2 else self._project.site.dd3

    def _verify(self, report: HazardReport) -> None:
        origin = Origin(report.file)
        if report.soil != self.soil:
            raise InputError(Message("error.hazard_differs", name="soil", report=report.soil, other=self.soil), origin)
        for other in self._hazards:
            moved = report.position and other.position and math.dist(report.position, other.position) > _SAME_PLACE
            if moved or (other.level == report.level and (other.ss, other.s1) != (report.ss, report.s1)):
                raise InputError(Message("error.hazard_other_site", file=other.file), origin)
        if report.soil in TABULATED_SOILS:
            computed = Spectrum.from_map(report.soil, report.ss, report.s1)
            for name, printed, value in (("SDS", report.sds, computed.sds), ("SD1", report.sd1, computed.sd1)):
                if printed is not None and not _agree(printed, value):
                    raise InputError(Message("error.hazard_misread", name=name, report=printed, value=value), origin)
        for name in HazardLevel.model_fields if report.level in LEVELS else ():
            printed, typed = getattr(report, name), getattr(self._typed(report.level), name)
            if printed is not None and typed is not None and not _agree(printed, typed):
                key = f"dd{report.level}.{name}"
                raise InputError(Message("error.hazard_differs", name=key, report=printed, other=typed), origin)

    @remembered
    def spectrum(self, level: int) -> Spectrum:
        typed, key = self._typed(level), f"site.dd{level}"
        mapped = self._mapped(level)
        if mapped and self.soil in TABULATED_SOILS:
            spectrum = Spectrum.from_map(self.soil, *mapped)
            for name in ("sds", "sd1"):
                stated, value = getattr(typed, name), getattr(spectrum, name)
                if stated is not None and not _agree(stated, value):
                    raise self._fault(f"{key}.{name}", Message("project_error.not_from_map", value=float(value)))
        elif typed.sds is not None and typed.sd1 is not None:
            spectrum = Spectrum(given(typed.sds), given(typed.sd1))
        elif mapped and needed(self.soil, "site.soil") == "ZF":
            raise Lacking(Message("lack.site_specific", name=key))
        else:
            raise Lacking(Message("lack.hazard_level", name=key, level=level))
        if not _USUAL_CORNERS[0] < spectrum.t_b < _USUAL_CORNERS[1]:
            raise self._fault(key, Message("project_error.odd_spectrum", value=float(spectrum.t_b)))
        return spectrum

    def _mapped(self, level: int) -> tuple[float, float] | None:
        typed = self._typed(level)
        if typed.ss is not None and typed.s1 is not None:
            return given(typed.ss), given(typed.s1)
        for report in self._hazards:
            if report.level == level:
                return exported(report.ss, Origin(report.file)), exported(report.s1, Origin(report.file))
        return None

    def parameters(self) -> Iterator[Quantity]:
        for level in LEVELS:
            if spectrum := attempt(self.spectrum, level):
                suffix = "" if level == 2 else "_dd3"
                for key, value, clause in (
                    ("ss", spectrum.ss, "2.3.2"),
                    ("s1", spectrum.s1, "2.3.2"),
                    ("fs", spectrum.fs, table("2.1")),
                    ("f1", spectrum.f1, table("2.2")),
                    ("sds", spectrum.sds, equation("2.1")),
                    ("sd1", spectrum.sd1, equation("2.1")),
                    ("ta", spectrum.t_a, equation("2.3")),
                    ("tb", spectrum.t_b, equation("2.3")),
                ):
                    if value is not None:
                        yield Quantity(key + suffix, value, clause)
        yield Quantity("tl", T_L, "2.3.4.1", "table")
