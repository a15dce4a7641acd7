import pytest

from postproc.auditing.understand.roles import ROLES
from postproc.auditing.understand.vocabulary import direction_in, meanings, parameter_in, verdict_in, vocabulary


@pytest.mark.parametrize(
    ("role", "headers"),
    {
        "story": "Kat|Kat No|KAT ADI|Storey|Floor level",
        "drift_max": "Δmax (mm)|(Δi)max|Dmax|ΔX max(m)|Maks. göreli öteleme|Max Drift",
        "drift_edge": "ΔX düst(m)",
        "drift_min": "ΔX dalt(m)|Δmin (mm)",
        "drift_avg": "ΔX ort|Δort (mm)|Avg Drift|Delta_ort",
        "effective": "δmax (mm)|Etkin göreli kat ötelemesi|R*Di",
        "drift": "λ·R/I·Δx/h|λ·δ/h|λ * δᵢ,ₘₐₓ / hᵢ|lambda*delta/h",
        "theta": "θi|Teta|θII,i|Stability coefficient",
        "eta_b": "nbi|ηbi|Δmax/Δavg|Eta_bi|Burulma düzensizliği katsayısı",
        "eta_k": "nki|ηki|η_k|Soft storey ratio",
        "limit": "Sınır|Sınır Değeri|0.008κ|θ sınır|0.12D/(Ch·R)",
        "utilisation": "Kullanım oranı|D/C",
        "amplification": "Çarpan|R/I",
        "weight_sum": "Σwk (kN)|Top.wj (ton)|Cumulative weight",
        "shear": "Vi (kN)|Vx (t)|Kat kesme kuvveti",
    }.items(),
)
def test_headers(role, headers):
    assert {header: meanings(header)[:1] for header in headers.split("|")} == dict.fromkeys(headers.split("|"), (role,))


@pytest.mark.parametrize(
    ("said", "words"),
    {
        "satisfied": "UYGUN|YOK|✓|✅|sağlanmıştır|Sağlamaktadır|B2 düzensizliği sağlanmaktadır"
        "|No irregularity|Aşılmadı|O.K.|Düzensiz değil",
        "exceeded": "SINIR AŞILDI|VAR|❌|sağlanmamıştır|Sağlamamaktadır|SAĞLANMIYOR|Uygun değil"
        "|NOT OK|N.G.|Irregular|A1 düzensizliği vardır",
        "none": "KONTROL DIŞI|-|—|N/A",
        "yes": "EVET|True",
        None: "Normal kat|Story1|EXP",
    }.items(),
)
def test_verdicts(said, words):
    assert {word: verdict_in(word) for word in words.split("|")} == dict.fromkeys(words.split("|"), said)


@pytest.mark.parametrize(
    ("text", "direction"),
    [("X YÖNÜ (+)", "X"), ("ΔY ort", "Y"), ("EQXP", "X"), ("Δmax", None), ("λ x δ / h", None), ("X ve Y", None)],
)
def test_directions(text, direction):
    assert direction_in(text) == direction


@pytest.mark.parametrize(
    ("label", "value", "name"),
    [
        ("Bina önem katsayısı, I", 1.2, "I"),
        ("Tpx (s)", 0.9, "period"),
        ("TpA", 0.9, None),
        ("TB", 0.5, None),
        ("Rx", 7, "R"),
        ("R", 250, None),
        ("Kappa", 0.5, "kappa"),
    ],
)
def test_parameters(label, value, name):
    assert parameter_in(label, value) == name


def test_the_rules_name_only_features_and_roles_that_exist():
    known = vocabulary()["features"].keys() | vocabulary()["compounds"].keys()
    for rule in vocabulary()["columns"]:
        assert {*rule["all"], *rule.get("none", ())} <= known
        assert {*rule["is"], *rule.get("averaged", ())} <= set(ROLES)
