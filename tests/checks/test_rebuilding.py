"""Spectrum drifts that are formed from the mode shapes."""

from pytest import approx

import postproc
from tests.support.exports import NAMES, sheet
from tests.support.projects import found, project


def test_a_rebuilt_drift_replaces_the_lower_bound_of_a_joint(tmp_path):
    floors = list(enumerate(NAMES))
    shape = [(name, n, "Modal", "LinModEigen", "Mode", 1, 100 * k, 0) for k, name in floors for n in (1, 2)]
    peaks = [(name, n, "RSX", "LinRespSpec", "Max", "", 2 * k, 0) for k, name in floors for n in (1, 2)]
    drifts = [(name, "RSX", "LinRespSpec", "Max", "X", 0.001 / 3) for name in NAMES[1:]]
    sheets = [
        sheet("Story Definitions", "Name Height:m", [(name, 3) for name in NAMES[:0:-1]]),
        sheet("Modal Participating Mass Ratios", "Case Mode Period:sec UX UY", [("Modal", 1, 0.5, 0.857, 0)]),
        sheet("Assembled Joint Masses", "Story Label UX:kg UY:kg", [(s, n, 5e4, 5e4) for s in NAMES for n in (1, 2)]),
        sheet("Joint Displacements", "Story Label OutputCase CaseType StepType StepNumber Ux:mm Uy:mm", shape + peaks),
        sheet("Story Drifts", "Story OutputCase CaseType StepType Direction Drift", drifts),
    ]
    for number, one in enumerate(sheets):
        (tmp_path / f"{number}.csv").write_text(one.text(), "utf-8")
    data = project(building={"method": "modal", "periods": 0.5}, cases={"x": {"spectrum": ["RSX"]}})
    drift = found(postproc.check(tmp_path, data).to_dict("en"), "drift", "X")
    # Δ = Γ·Δφ·SaR·g/ω² = (0.6/0.14) × 0.1 × 0.125 × 9.81 / (4π)², and λ = 0.4 at this period.
    assert drift["value"] == approx(0.4 * 8 * 0.003328 / 3, rel=1e-3)
