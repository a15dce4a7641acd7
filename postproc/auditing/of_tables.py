"""The audit of one building's tables, in whatever layout: settle their reading, verify them, gather the findings."""

from dataclasses import replace

from postproc.auditing.explain import account
from postproc.auditing.explain.findings import findings_of
from postproc.auditing.explain.review import Review, states_by_check
from postproc.auditing.understand import relevance
from postproc.auditing.understand.claims import Series, results_of
from postproc.auditing.understand.project import Given, HeldProject, held_project
from postproc.auditing.understand.roles import STORY_CHECKS
from postproc.auditing.understand.stories import Stories
from postproc.auditing.understand.submission import Submission
from postproc.auditing.understand.tables import Table
from postproc.auditing.understand.vocabulary import stated_in
from postproc.auditing.verify import (
    base_shear,
    consequences,
    coverage,
    evidence,
    joint,
    modal,
    modelling,
    parameters,
    ratios,
    readings,
    recomputation,
    summaries,
    verdicts,
    weak_story,
)
from postproc.auditing.verify.context import Context
from postproc.auditing.verify.factors import Factors
from postproc.auditing.verify.faults import Fault, Ledger, Slip
from postproc.auditing.verify.references import building_source, exported_sources, table_source


def review_tables(submission: Submission, given: Given) -> Review:
    context, held = settle(submission, given)
    all_series = _all_series(context, submission)
    for series in all_series:
        readings.verify(context, series)
    unknown_words = [
        cell
        for series in all_series
        if series.check in STORY_CHECKS
        for cell in verdicts.read_verdicts(context, series)
    ]
    _verify_whole(context, submission, all_series)
    factors = context.factors
    states = recomputation.building_state(context, all_series)
    if not factors.assessment:
        states += summaries.states(submission.summaries, all_series, factors.theta_fails)
    return Review(
        submission.book,
        held.project,
        given.has_project,
        factors.assessment,
        findings_of(context.ledger.slips),
        *states_by_check(states),
        ranges=list(account.ranges_read(submission, all_series)),
        unread=list(account.not_understood(submission, all_series, unknown_words)),
        compared=list(account.compared(all_series)),
        parameters=factors.parameters,
        borrowed=held.borrowed,
        site=account.site(factors),
        stories=account.stories(context),
        passed_over=account.passed_over(submission),
    )


def _all_series(context: Context, submission: Submission) -> list[Series]:
    return [series for table in submission.tables for series in readings.series_in(table, context.stories)]


def settle(submission: Submission, given: Given) -> tuple[Context, HeldProject]:
    """Chooses each table's reading, and sets aside the tables that the evidence does not show to be checks."""

    def judge(table: Table, among: Context) -> None:
        unproven = evidence.unproven_checks(among, table)
        table.unproven |= unproven.keys()
        if unproven and not results_of(table):
            submission.set_aside(table, is_doubtful=any(unproven.values()) and not relevance.seems_unrelated(table))

    for table in submission.tables:
        readings.set_units(table)
    # A table that names no check is tried alone, so that its rows and parameters cannot pass for the building's.
    unnamed = [table for table in submission.tables if not relevance.is_named(table)]
    for table in unnamed:
        others = {one.cell for other in unnamed if other is not table for one in submission.owned.get(other, ())}
        if results_of(table):
            own = [one for one in submission.parameters if one.cell not in others]
            alone = replace(_prepare(replace(submission, tables=[table], parameters=own), given)[0], tables=())
            readings.interpret(alone, table)
            judge(table, alone)
        elif table.unknown or table.having("verdict", "limit") or table.sheet not in submission.seismic_sheets:
            # Its heights and weights may be anything's, and are no evidence against a check.
            is_beside = table.sheet in submission.seismic_sheets and not submission.book.is_report
            submission.set_aside(
                table, is_doubtful=(is_beside or bool(table.named_checks)) and not relevance.seems_unrelated(table)
            )
    context, _ = _prepare(submission, given)
    # Without an export the tables bear on one another, so each is looked at again once the others are settled.
    for _ in range(1 if context.exported else 2):
        for table in submission.tables:
            readings.interpret(context, table)
        context = replace(context, tables=[table_source(series) for series in _all_series(context, submission)])
    for table in list(submission.tables):
        judge(table, context)
    return _prepare(submission, given)


def _prepare(submission: Submission, given: Given) -> tuple[Context, HeldProject]:
    project, first = given.project, given.assessed(given.project)
    model = first.study.model if first else None
    stories = Stories(submission.tables, model.stories if model else (), project.building.basements, given.gap)
    stories.take_roles(first.study.geometry.stories if first else (), project.building.appendages)
    drafts = [series for table in submission.tables for series in readings.series_in(table, stories)]
    stated = [*submission.parameters, *parameters.in_columns([series for series in drafts if series.check])]
    held = held_project(submission, stated, project, given.has_project, given.hazards, bool(model and model.modes))
    assessment = given.assessed(held.project)
    factors = Factors(held.project, given.hazards, stated, assessment, max(1, len(stories) - stories.basements))
    if stated_in("method", submission.texts) == "equivalent":
        factors.method_stated = next(cell for text, cell in submission.texts.items() if stated_in("method", [text]))
    exported = exported_sources(model, factors.assessment) if model else []
    tables = [table_source(series) for series in drafts]
    return Context(factors, stories, Ledger(), exported, building_source(model) if model else None, tables), held


def _verify_whole(context: Context, submission: Submission, all_series: list[Series]) -> None:
    slips, factors = context.ledger.slips, context.factors
    slips += parameters.verify(factors)
    slips += parameters.unverified(factors, all_series)
    slips += list(base_shear.verify(context))
    irregular = modal.irregularities(context, all_series)
    slips += [*modal.verify_scaling(context, irregular), *modal.verify_mass(context)]
    slips += [*modal.verify_method(context, irregular), *ratios.verify_beta_ii(context, all_series)]
    slips += [*modelling.verify_walls(context), *modelling.verify_model(context), *joint.verify_stated(context)]
    slips += [*modelling.verify_system(context), *parameters.against_the_map(factors)]
    if least := weak_story.least_ratio(context, all_series):
        slips += weak_story.verify_r(context, least)
    verdicts.verify(context, all_series)
    for summary in submission.summaries:
        slips += summaries.verify(summary, all_series)
    coverage.verify_checks(context, all_series)
    groups: dict[tuple[str | None, str | None], list[Series]] = {}
    for series in (series for series in all_series if series.check):
        coverage.verify_cells(context, series)
        slips += readings.mislabelled(series)
        if series not in context.ledger.recomputed and not (
            series.check == "floor_acceleration" and series.has("element_force")
        ):
            slips.append(
                Slip(Fault("not_recomputed"), series.check, series.direction, series.lines[-1].cells.get(series.result))
            )
        if series.check in STORY_CHECKS or (series.check == "equivalent_load" and series.has("force")):
            coverage.verify_stories(context, series, all_series)
        if series.check in STORY_CHECKS and series.direction:
            groups.setdefault((series.check, series.direction), []).append(series)
    if factors.assessment:
        for group in groups.values():
            coverage.verify_cases(context, group)
        slips += list(recomputation.verify(context, all_series, factors.assessment))
    else:
        slips += recomputation.ask_about_scaling(context, all_series)
    slips += recomputation.ask_about_infill(context, all_series)
    slips[:] = consequences.traced(slips)
    if submission.book.is_report:
        slips[:] = consequences.as_questions(slips, has_exports=factors.assessment is not None)
