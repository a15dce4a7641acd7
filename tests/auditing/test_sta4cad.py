"""STA4CAD's report, on a made-up one in its layout."""

import json
import re

import pytest

import postproc
from tests.support.audits import DRIFTS, found, only_error, project
from tests.support.reports import sta4cad, sta4cad_lines
from tests.support.sheets import save


def audited(folder, lines, *changes, settings=None, encoding="cp1254"):
    text = "\n".join(lines)
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return postproc.audit(save(folder, sta4cad(text.split("\n"), encoding), "a.GPR"), (), settings).to_dict("en")


@pytest.mark.parametrize("encoding", ["cp1254", "utf-8-sig", "utf-8", "utf-16"])
def test_it_needs_no_project_file_and_names_nobody(tmp_path, encoding):
    data = audited(tmp_path, sta4cad_lines(), encoding=encoding)
    assert [(one["cause"], one["question"]) for one in data["findings"]] == [("one_neighbour_only", True)]
    assert (data["conclusion"], data["parameters"]["sds"]) == ("clean", 1.0)
    assert [one["height"] for one in data["stories"]] == [4, 3, 3, 3]
    assert data["stories"][-1]["weight"] == pytest.approx(2000, rel=1e-4)
    assert not any(word in json.dumps(data, ensure_ascii=False) for word in ("Örnek", "örnek", "39.1234"))


def test_a_value_that_does_not_follow_is_a_question_with_the_height_that_it_implies(tmp_path):
    data = audited(tmp_path, sta4cad_lines(stretch=1.5))
    question = next(one for one in data["findings"] if one["check"] == "drift")
    assert (found(data), question["stories"], question["cell"]) == ([], ["2"], "page 11, X YÖNÜ (+), row 3")
    assert "4.50 m" in question["message"]


@pytest.mark.parametrize("stretch", [1, 1.5])
def test_a_column_without_r_over_i(tmp_path, stretch):
    finding = only_error(audited(tmp_path, sta4cad_lines(stretch, amplification=1)))
    assert (finding["cause"], finding["recomputed"]) == ("amplification_omitted", pytest.approx(DRIFTS[2], rel=0.01))


def test_a_soft_story_against_the_one_below_leaves_the_verdict_open(tmp_path):
    # The roof: 3.6 × 2.105 / 3.517 = 2.15 times the story below. Its drift needs the limit of 0.016.
    data = audited(tmp_path, sta4cad_lines(softer=3.6), ("Ë0.008·K=0.008", "Ë0.016·K=0.016"))
    finding = data["findings"][0]
    assert (finding["cause"], finding["recomputed"]) == ("one_neighbour_only", pytest.approx(2.155, abs=0.005))
    assert (finding["changes_verdict"], found(data), data["conclusion"]) == (True, [], "incomplete")


def test_a_tick_beside_an_excess(tmp_path):
    data = audited(tmp_path, sta4cad_lines(softer=3.6))
    assert (found(data), data["verdict"]) == ([("drift", "verdict_contradicts_value")], "fail")


@pytest.mark.parametrize(
    ("change", "error"),
    [
        (("%96.34", "%91.20"), ("modal_mass", "verdict_contradicts_value")),
        (("<  87.634 >>>  87.634", ">  60.000 >>>  60.000"), ("modal_scaling", "modal_unscaled")),
        (("87.632 =  78.869", "50.000 =  45.000"), ("equivalent_load", "base_shear_wrong")),
        (("203.943", "238.940"), ("equivalent_load", "live_load_unreduced")),
        (("Maxéã=0.090", "Maxéã=0.045"), ("second_order", "wrong_ch")),
        (("0.250/0.625=0.400", "0.500/1.000=0.500"), ("drift", "lambda_from_sds")),
    ],
)
def test_edited_figures(tmp_path, change, error):
    assert found(audited(tmp_path, sta4cad_lines(), change)) == [error]


def test_the_reviewers_project_file_overrules_the_report(tmp_path):
    data = audited(tmp_path, sta4cad_lines(), settings=project(material="steel", system="C11", method="modal"))
    assert (found(data), data["verdict"]) == ([("drift", "kappa_omitted"), ("second_order", "wrong_ch")], "fail")


def test_a_report_without_the_earthquake_chapter_is_refused(tmp_path):
    with pytest.raises(postproc.InputError, match="earthquake report"):
        audited(tmp_path, sta4cad_lines()[:4])


def causes(data):
    return [one["cause"] for one in data["findings"] if one["cause"] != "one_neighbour_only"]


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r"YÖNÜ  \(\+\)", "YÖNÜ  (+%5)"),
        (r"^(  ¡ \d )(¡.*¡ 8 ¡ 3 ¡)", r"\1\2 7.50 ¡ 7.45 ¡ 4.20 ¡ 4.10 ¡"),  # the centres of mass and rigidity
        (r"(?<=\d)\.(?=\d+.*¡)", ","),
        (r"D  : 3  - A11", "D  : 3 / 3  - A11 / A11"),
        (r"^STA4-CAD$", ""),
        (r"SAYFA: 11", "SAYFA: 1"),
        (r"İ", "Ý"),
    ],
)
def test_other_printings_of_the_same_report(tmp_path, pattern, replacement):
    lines = [re.sub(pattern, replacement, line) for line in sta4cad_lines()]
    data = audited(tmp_path, lines, encoding="utf-8-sig")
    assert lines != sta4cad_lines()
    assert (causes(data), data["not_understood"], len(data["stories"])) == ([], [], 4)


def test_tables_pad_a_diaphragms_number_differently(tmp_path):
    lines = [re.sub(r"^  ¡ (\d) ", r"  ¡ \1( \1)" if "»" in one else r"  ¡ \1(\1)", one) for one in sta4cad_lines()]
    data = audited(tmp_path, lines)
    assert (causes(data), data["not_understood"]) == ([], [])


def test_without_the_weights_its_values_are_still_held_to_their_limits(tmp_path):
    data = audited(tmp_path, sta4cad_lines(softer=3.6), ("¡ Wg ¡", "¡ G ¡"))
    assert (found(data), data["verdict"]) == ([("drift", "verdict_contradicts_value")], "fail")


@pytest.mark.parametrize(
    ("closing", "errors"),
    [
        ("kosulu sağlanmamaktadır.", []),
        ("kosulu sağlanmaktadır. Xmax(di/hi)= 0.0097<0.008 ò", [("drift", "verdict_contradicts_value")]),
    ],
)
def test_an_excess_that_only_the_closing_line_shows(tmp_path, closing, errors):
    data = audited(tmp_path, sta4cad_lines(), ("kosulu sağlanmaktadır.", closing))
    assert (found(data), data["verdict"]) == (errors, "fail")


@pytest.mark.parametrize(
    ("change", "cause"),
    [(("Hn=13m", "Hn=60m"), "system_unsuited"), (("DEPREM RAPORU", "KAT ADEDI....: 5"), "story_missing")],
)
def test_questions_about_the_building(tmp_path, change, cause):
    data = audited(tmp_path, sta4cad_lines(), change)
    assert (causes(data), found(data)) == ([cause], [])


def test_a_report_by_the_2007_code_is_not_held_to_the_2018_one(tmp_path):
    with pytest.raises(postproc.InputError, match="TBDY 2018"):
        audited(tmp_path, [*sta4cad_lines(), "DEPREM STANDARDI : TDY2007 CODE"])
