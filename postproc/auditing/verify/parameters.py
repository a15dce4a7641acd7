"""The stated parameters against the code's, and the factors that nothing could confirm."""

from collections.abc import Iterator, Sequence

from postproc.auditing.understand.claims import Series
from postproc.auditing.understand.parameters import Stated, stated
from postproc.auditing.understand.project import with_values
from postproc.auditing.understand.roles import PARAMETERS
from postproc.auditing.verify.factors import Factors, check_of
from postproc.auditing.verify.faults import Fault, Slip

# Whether a larger one makes the building look better; the others have no one answer.
_FAVOURABLE = {
    "lambda": False,
    "amplification": False,
    "kappa": True,
    "Ch": False,
    "D": True,
    "sds": False,
    "sd1": False,
}
_MAP_ALLOWANCE = 0.02  # the site coefficients are often read from the table without interpolating
# Each of these has a rule of its own.
_NOT_COMPARED: tuple[str, ...] = ("limit", "scale", "base_shear", "top_force", "element_mass", "be", "re")
_NOT_COMPARED += ("modal_shear", "gamma_e", "beta_ii", "modal_mass", "total_weight", "total_height", "n")
_NOT_COMPARED += ("wall_share", "wall_moment", "total_moment", "gap")


def in_columns(all_series: Sequence[Series]) -> Iterator[Stated]:
    """Parameters that tables repeat on each row. Each value counts once for each direction."""
    found: dict[tuple[str, str | None, float], Stated] = {}
    for series in all_series:
        for role in PARAMETERS:
            for line in series.lines:
                if (figure := line.figures.get(role)) and figure.span.value:
                    one = stated(role, figure.cell, figure.cell, series.direction, series.columns[role].title)
                    found.setdefault((role, series.direction, figure.span.value), one)
    yield from found.values()


def verify(factors: Factors) -> Iterator[Slip]:
    """A table of a factor's possible values, one of them right, is no statement; its use is tested where it is used."""
    for one in factors.parameters:
        faults = () if one.name in _NOT_COMPARED or one.name.startswith("stiffness_") else factors.faults_of(one)
        alike = [other for other in factors.parameters if (other.name, other.direction) == (one.name, one.direction)]
        if not faults or any(not factors.faults_of(other) for other in alike):
            continue
        right = next(
            (option for option in factors.options(one.name, one.direction) if not option.faults and not option.free),
            None,
        )
        larger = _FAVOURABLE.get(one.name)
        unsafe = None if larger is None or right is None else (one.span.value > right.span.value) == larger
        for fault in faults:
            check = check_of(one.name)
            yield Slip(
                fault,
                check,
                one.direction,
                one.cell,
                one.span.value,
                right.span.value if right else None,
                unsafe=unsafe,
            )


def against_the_map(factors: Factors) -> Iterator[Slip]:
    """SDS and SD1 against the SS, S1 and soil class that are stated with them."""
    mapped = {name: factors.stated(name, None) for name in ("ss", "s1")}
    if not all(len({one.span.value for one in statements}) == 1 for statements in mapped.values()):
        return
    values = {f"site.dd2.{name}": statements[0].span.low for name, statements in mapped.items()}
    project = with_values(factors.project, values | {"site.dd2.sds": None, "site.dd2.sd1": None})
    site = {one.key: one.value for one in factors.edition_for(project).site_parameters()} if project else {}
    for name in (name for name in ("sds", "sd1") if name in site):
        statements, right = factors.stated(name, None), float(site[name])
        if all(one.span.high < (1 - _MAP_ALLOWANCE) * right and not factors.faults_of(one) for one in statements):
            fault = Fault("site_too_low", asked=True)
            for one in statements[:1]:
                yield Slip(fault, "equivalent_load", None, one.cell, one.span.value, right, unsafe=True)


def unverified(factors: Factors, all_series: Sequence[Series]) -> Iterator[Slip]:
    checks = {series.check for series in all_series}
    needs = [("drift", "amplification"), ("drift", "lambda")]
    needs += [] if factors.theta_fails else [("drift", "kappa"), ("second_order", "Ch"), ("second_order", "D")]
    for check, name in needs:
        if check in checks and not factors.is_known(name, None):
            yield Slip(Fault("factor_unverified", name), check)
    if "drift" in checks and not factors.theta_fails and factors.project.building.infill is None:
        yield Slip(Fault("factor_unverified", "infill"), "drift")
