"""ETABS tables, in the v9, 2015-17, 19+ and API layouts."""

from collections.abc import Sequence
from dataclasses import replace

from postproc.importers.layouts import ETABS
from postproc.model import Members, ModalCases, Story, StoryModel
from postproc.normalisers.etabs import joint_results, story_results
from postproc.normalisers.etabs.diaphragm_blocks import diaphragm_blocks
from postproc.normalisers.etabs.diaphragms import Diaphragms
from postproc.normalisers.etabs.masses import with_masses
from postproc.normalisers.etabs.members import read_members
from postproc.normalisers.etabs.piers import loose_walls, read_pier_forces, read_piers, with_outlines
from postproc.normalisers.etabs.stories import read_stories
from postproc.normalisers.etabs.towers import find_towers
from postproc.normalisers.results import Results
from postproc.normalisers.source import Source


def read(source: Source, results: Results, modal: ModalCases, typed: Sequence[Story]) -> list[StoryModel]:
    if not (towers := find_towers(source)):
        return _read_tower(source, results, modal, typed)
    blocks = []
    for tower in towers:
        for block in _read_tower(tower.source, results.for_block(tower.source), modal, ()):
            stories = (replace(one, is_shared=True) if one.name in tower.shared else one for one in block.stories)
            name = " ".join(filter(None, (tower.name, block.block)))
            blocks.append(replace(block, block=name, stories=tuple(stories)))
    return blocks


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
    whole = StoryModel(ETABS, stories, modal, results.responses(len(stack)), members=members)
    return diaphragm_blocks(whole, diaphragms)
