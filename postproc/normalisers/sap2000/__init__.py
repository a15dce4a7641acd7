"""SAP2000 tables. The program has no stories, so they are derived from its columns."""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_uppercase

import numpy as np

from postproc.importers.layouts import SAP2000
from postproc.model import Floats, Members, ModalCases, Story, StoryModel
from postproc.normalisers.results import Results
from postproc.normalisers.sap2000 import axes, joint_results
from postproc.normalisers.sap2000.generalised import read_generalised
from postproc.normalisers.sap2000.joint_results import Moves
from postproc.normalisers.sap2000.layout import lay_out
from postproc.normalisers.sap2000.loads import read_shears
from postproc.normalisers.sap2000.masses import JointMasses, read_masses, story_masses
from postproc.normalisers.sap2000.members import read_members
from postproc.normalisers.sap2000.plan import Plan
from postproc.normalisers.sap2000.structure import read_structure
from postproc.normalisers.sap2000.supports import read_supported_walls
from postproc.normalisers.source import Source


def read(source: Source, results: Results, modal: ModalCases, typed: Sequence[Story]) -> list[StoryModel]:
    structure = read_structure(source)
    if skew := axes.building_skew(source, structure, results):
        structure = structure.turned(skew)
        axes.turn_reactions(source, results, skew)
    masses = JointMasses()
    with source.phase():
        masses = read_masses(source, structure, modal.upper.name)
    plans = lay_out(source, structure, masses.lateral, typed)
    angle, moves = np.zeros(len(structure)), None
    with source.phase():
        angle = axes.joint_angles(source, structure)
        moves = joint_results.read_moves(source, plans[0].mesh, angle, plans[0].columns.footing, results)
    blocks = [_block(source, plan, results.for_block(), modal, masses, angle, moves) for plan in plans]
    if len(blocks) == 1:
        return blocks
    # Lettered from the left, and then from the front.
    order = sorted(range(len(plans)), key=lambda index: _place(plans[index]))
    letters = [*ascii_uppercase, *map(str, range(len(ascii_uppercase) + 1, len(plans) + 1))]
    return [replace(blocks[index], block=letter) for index, letter in zip(order, letters, strict=False)]


def _place(plan: Plan) -> list[float]:
    own = plan.columns.top[plan.top_floor > plan.block.shared]
    return list(plan.structure.xyz[own, :2].min(axis=0).round(2))


def _block(
    source: Source,
    plan: Plan,
    results: Results,
    modal: ModalCases,
    masses: JointMasses,
    angle: Floats,
    moves: Moves | None,
) -> StoryModel:
    stories = tuple(
        replace(story, outline=plan.outline(story.level), is_shared=story.level <= plan.block.shared)
        for story in plan.floors.stories(story_masses(source, plan, masses))
    )
    base_mass = 0.0
    with source.phase():
        if moves:
            joint_results.read_drifts(plan, moves, results, masses.lateral)
            modal = modal.with_shapes(lambda case: joint_results.shapes_of(source, plan, moves, results, masses, case))
            if plan.structure.skew and modal.upper.shapes:
                modal = replace(modal, upper=axes.on_own_axes(modal.upper, modal.upper.shapes))
            if masses.lateral is not None:
                base_mass = float(masses.lateral[moves.free & (plan.mass_level == 0) & plan.block.joints].sum())
        read_generalised(source, plan, angle, moves, results)
        joint_results.read_accelerations(source, plan, angle, results)
        read_shears(source, plan, angle, results)
    members = Members()
    with source.extra():
        members = read_members(source, plan)
    with source.extra():
        named, loose = read_supported_walls(source, plan, results)
        members = replace(members, piers=members.piers + named, loose_walls={1: loose} if loose else {})
    return StoryModel(
        SAP2000,
        stories,
        modal,
        results.responses(len(stories)),
        members=members,
        columns=plan.drawing(),
        story_source=plan.floors.source,
        plane=plan.plane,
        ratios_are_skew=bool(plan.structure.skew) and not modal.upper.shapes,
        base_mass=base_mass,
    )
