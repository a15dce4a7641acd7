"""ETABS tables, in the v9, 2015-17, 19+ and API layouts."""

from collections.abc import Sequence
from dataclasses import replace

from postproc.core.errors import InputError
from postproc.core.messages import Message
from postproc.core.text import listing
from postproc.importers.layouts import ETABS
from postproc.model import Members, ModalCases, Story, StoryModel
from postproc.normalisers.etabs import joint_results, short_columns, story_results
from postproc.normalisers.etabs.diaphragm_blocks import diaphragm_blocks
from postproc.normalisers.etabs.diaphragms import Diaphragms
from postproc.normalisers.etabs.masses import with_masses
from postproc.normalisers.etabs.members import read_members
from postproc.normalisers.etabs.piers import loose_walls, read_pier_forces, read_piers, with_outlines
from postproc.normalisers.etabs.stack import RESULT_TABLES
from postproc.normalisers.etabs.stories import read_stories
from postproc.normalisers.etabs.towers import Tower, find_towers
from postproc.normalisers.results import Results
from postproc.normalisers.source import Source


def read(source: Source, results: Results, modal: ModalCases, typed: Sequence[Story]) -> list[StoryModel]:
    if not (towers := find_towers(source)):
        return _read_tower(source, results, modal, typed)
    _refuse_towers_without_results(source, towers)
    blocks = []
    for tower in towers:
        for block in _read_tower(tower.source, results.for_block(tower.source), modal, ()):
            stories = (replace(one, is_shared=True) if one.name in tower.shared else one for one in block.stories)
            name = " ".join(filter(None, (tower.name, block.block)))
            blocks.append(replace(block, block=name, stories=tuple(stories)))
    return blocks


def _refuse_towers_without_results(source: Source, towers: list[Tower]) -> None:
    def has_results(tower: Tower) -> bool:
        own = set(tower.source["stories"].distinct("story")) - tower.shared
        return any(not own.isdisjoint(tower.source[kind].distinct("story")) for kind in RESULT_TABLES)

    if (bare := [tower.name for tower in towers if not has_results(tower)]) and len(bare) < len(towers):
        raise InputError(Message("error.tower_without_results", towers=listing(bare)), source["stories"].origin())


def _read_tower(source: Source, results: Results, modal: ModalCases, typed: Sequence[Story]) -> list[StoryModel]:
    stack = read_stories(source, results.runs, typed)
    with source.phase():
        stack = with_masses(stack, source)
    diaphragms = Diaphragms(source, stack, results.runs)
    with source.phase():
        story_results.read_drifts(source, stack, results, diaphragms)
    for step in story_results.STEPS:
        with source.phase():
            step(source, stack, results)
    with source.phase():
        joint_results.read_drifts(source, stack, results)
        modal = joint_results.read_displacements(source, stack, results, modal)
    with source.phase():
        diaphragms.offer_floor_results(results)
    stories, members = stack.stories, Members()
    with source.extra():
        stories = with_outlines(source, stack)
    with source.extra():
        members = read_members(source, stack)
    with source.extra():
        piers = read_piers(source, stack)
        members = replace(members, piers=piers, loose_walls=loose_walls(source, stack, piers))
        read_pier_forces(source, stack, results)
    with source.extra():
        short = short_columns.find_short_columns(source, stack)
        members = replace(members, short_columns=short_columns.least_heights(short))
        short_columns.read_drifts(source, stack, results, short)
    whole = StoryModel(ETABS, stories, modal, results.responses(len(stack)), members=members)
    return diaphragm_blocks(whole, diaphragms)
