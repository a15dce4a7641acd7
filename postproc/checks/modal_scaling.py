"""4.8.4: the factor that lifts modal results to the equivalent load, and a test of the spectrum case itself."""

from postproc.codes import common
from postproc.codes.working import Note, Quantity, advice, reading, warning
from postproc.core.errors import Lacking, needed
from postproc.core.messages import Message
from postproc.core.tracing import Flag, Live, above, either, exceeds, largest, smallest, where
from postproc.model import Direction, Kind
from postproc.study.advice import wanting
from postproc.study.cases.shears import case_shear_rows, overload_warning
from postproc.study.doubts import one_model
from postproc.study.study import Study
from postproc.verdicts.conditions import Condition
from postproc.verdicts.result import Check, Listing, Status
from postproc.verdicts.weighing import weighed


def check(study: Study, direction: Direction) -> Check:
    loading = study.along[direction]
    responses, shear = loading.spectrum_cases.responses, loading.spectrum_shear
    if not responses:
        raise Lacking(loading.no_cases(Kind.SPECTRUM))
    if shear is None:
        raise Lacking(wanting(study.model, "story_shears", direction))
    targets, code = study.targets(direction), loading.code_shears
    beta = common.beta_te(targets.gamma_e, targets.modal, shear)
    cases, doubts = case_shear_rows(responses, study.model, study.geometry)
    steps = [
        *targets.steps,
        Quantity("vte", targets.modal),
        Quantity("gamma_e", targets.gamma_e),
        Quantity("vt", shear),
    ]
    listings, notes = (
        [Listing("case_shears", cases)],
        [reading("gamma_e"), *overload_warning(direction, shear, code.equivalent)],
    )
    shortfall, factor = None, beta
    low: Flag = False
    try:
        expected, modes = loading.expected_spectrum_shear
    except Lacking as lack:
        notes.append(Note(lack.message))
    else:
        reactions = [one.base_shear for one in responses if one.base_shear and study.geometry.on_springs]
        tested = smallest(*reactions) if reactions else shear
        shortfall = common.make_up(tested, expected, common.SPECTRUM_ALLOWANCE)
        low, factor = above(shortfall, 1), largest(beta, shortfall)
        listings.append(modes)
        steps += [Quantity("vr", expected), Quantity("shortfall", shortfall), Quantity("modal_factor", factor)]
        text = Message("warning.spectrum_too_low", direction=direction, shear=tested, expected=expected)
        notes += [warning(text, low), reading("spectrum_test")]

    status: Live[Status] = Status.INFO
    conditions = []
    if needed(study.project.building.method, "building.method") == "modal":
        over = Status.INCONCLUSIVE if doubts else Status.AMPLIFY
        doubts += [code.cap.doubt] if code.cap and code.cap.doubt else []
        doubts += [study.mass_doubt] if study.mass_doubt else []
        amplify = either(exceeds(beta, common.SCALING_ALLOWANCE), low)
        status = where(amplify, over, Status.INCONCLUSIVE if doubts else Status.PASS)
        to_do = Message("advice.modal_scaling", direction=direction, factor=factor)
        notes += [*map(advice, doubts), advice(to_do, amplify)]
        conditions.append(Condition("amplify_modal", to_do, amplify))
        notes += [reading("allowances"), *(note for note in loading.spectrum_cases.notes if note.kind == "warning")]
    conclusion = Message(
        "conclusion.modal_scaling", direction=direction, value=beta, factor=factor, shear=shear, status=status
    )
    factors = {"gamma_e": targets.gamma_e, "shortfall": shortfall or 1.0, "modal_shear": shear, "modal_factor": factor}
    result = Check(
        "modal_scaling",
        direction,
        status,
        conclusion,
        beta,
        beside=Message("term.factor", value=factor),
        factors=factors,
        steps=steps,
        listings=listings,
        notes=notes,
        conditions=conditions,
    )
    if status is Status.INFO:
        return result
    return weighed(
        result,
        one_model(study, direction),
        lambda worst: common.beta_te(
            targets.gamma_e, worst.load * study.targets_at(direction, worst.period).modal, shear
        ),
        beyond=lambda worst: exceeds(worst, common.SCALING_ALLOWANCE),
    )
