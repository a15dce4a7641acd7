from dataclasses import replace

from postproc.assessment import assess
from postproc.jobs.loading import load
from postproc.model import SeismicDefinition
from tests.support.projects import project, story_table

SITE = {"soil": "ZD", "dd2": {"ss": 0.877, "s1": 0.243}}
ALONG_X = SeismicDefinition("EQX", False, "X", "ZD", {"ss": 0.877, "s1": 0.243, "R": 8, "D": 3, "I": 1})


def warnings(tmp_path, *definitions):
    loaded = load(story_table(tmp_path / "s.csv"), project(site=SITE))
    return {
        one.code: one.text("en")
        for one in assess(replace(loaded.model, definitions=definitions), loaded.project).warnings
    }


def test_matching_definitions_raise_no_warning(tmp_path):
    assert not warnings(tmp_path, ALONG_X, replace(ALONG_X, name="EQY", direction="Y"))


def test_untouched_defaults_in_one_direction_are_pointed_out(tmp_path):
    defaults = SeismicDefinition("EQY", False, "Y", "ZB", {**ALONG_X.values, "ss": 2.29})
    found = warnings(tmp_path, ALONG_X, defaults)
    assert "EQY" in found["definition_differs"]
    assert "SS = 2.29 (0.877)" in found["definition_differs"]
    assert "EQX and EQY" in found["definitions_disagree"]
