import pytest
from pytest import approx

from postproc.codes.tbec2018.site import Site
from postproc.core.errors import InputError, Lacking
from postproc.model import HazardReport
from postproc.project.validation import validate_project

DD2 = HazardReport("dd2.pdf", 2, "ZD", 0.877, 0.243, 1.008, 0.514, (41.0, 29.0))
DD3 = HazardReport("dd3.pdf", 3, "ZD", 0.358, 0.099, 0.542, 0.238, (41.0, 29.0))


def site(reports=(), **typed):
    return Site(validate_project({"format": 1, "code": "TBEC-2018", "building": {}, "site": typed}), reports)


def changed(report, **values):
    return HazardReport(**vars(report) | values)


def test_reports_stand_for_the_site_section():
    read = site([DD2, DD3])
    assert (read.soil, read.spectrum(2).sds, read.spectrum(3).sd1) == (
        "ZD",
        approx(0.877 * 1.1492),
        approx(0.099 * 2.4),
    )


@pytest.mark.parametrize(
    ("reports", "typed", "code"),
    [
        ([DD2], {"soil": "ZC"}, "hazard_differs"),
        ([DD2], {"dd2": {"ss": 0.9, "s1": 0.243}}, "hazard_differs"),
        ([DD2, changed(DD3, position=(38.4, 27.1))], {}, "hazard_other_site"),
        ([changed(DD2, sds=1.2)], {}, "hazard_misread"),
        ([], {"dd2": {"sds": 0.5, "sd1": 0.2}, "dd3": {"sds": 1, "sd1": 0.5}}, "levels_swapped"),
        ([], {"soil": "ZD", "dd2": {"ss": 0.877, "s1": 0.243, "sds": 0.877}}, "not_from_map"),
        ([], {"dd2": {"sds": 0.1, "sd1": 0.5}}, "odd_spectrum"),
        ([], {"soil": "Z3"}, "choice"),
    ],
)
def test_contradictions_are_refused(reports, typed, code):
    with pytest.raises(InputError) as caught:
        site(reports, **typed)
    assert caught.value.code == code


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        ({"soil": "ZF", "dd2": {"ss": 1, "s1": 0.3}}, "ZF"),
        ({"dd2": {"ss": 1, "s1": 0.3}}, "site.soil"),
        ({"dd2": {"sds": 1}}, "site.dd2"),
    ],
)
def test_what_is_missing_is_named(typed, named):
    with pytest.raises(Lacking) as caught:
        site(**typed).spectrum(2)
    assert named in caught.value.message.text("en")
