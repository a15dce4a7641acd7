"""Hands the tables to their program's normaliser, and adds what all programs share."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Protocol

from postproc.core.errors import InputError, place
from postproc.core.messages import Message
from postproc.core.text import fold
from postproc.importers.layouts import ETABS, SAP2000, STORY_TABLE
from postproc.importers.table import Table
from postproc.model import ModalCases, SourceTable, Story, StoryModel
from postproc.normalisers.blocks import joined_blocks
from postproc.normalisers.definitions import defined_kinds, described, seismic_definitions
from postproc.normalisers.mass_sources import load_patterns, mass_sources
from postproc.normalisers.modes import read_modes
from postproc.normalisers.results import Results
from postproc.normalisers.runs import Runs
from postproc.normalisers.source import Source
from postproc.normalisers.stories import review
from postproc.normalisers.story_table import read_story_table
from postproc.normalisers.supplement import supplemented
from postproc.project.schema import Project


class Normaliser(Protocol):
    def __call__(self, source: Source, results: Results, modal: ModalCases, typed: Sequence[Story]) -> list[StoryModel]:
        """Each block's stories, modes and responses. Blocks that share a story each list it whole."""


# The package whose `read` is each program's normaliser. A run imports only its own.
PROGRAMS = {ETABS: "postproc.normalisers.etabs", SAP2000: "postproc.normalisers.sap2000"}


def normalise(tables: Sequence[Table], project: Project) -> StoryModel:
    """The story model of these tables. What forbids a check is in its `problems`; nothing is raised."""
    program, mixed = _program(tables)
    source = Source([table for table in tables if table.layout.program in (program, STORY_TABLE, None)], project)
    source.problems += mixed
    typed = StoryModel(STORY_TABLE)
    with source.phase():
        typed = read_story_table(source)
    blocks = [typed]
    if program in PROGRAMS:
        blocks = [StoryModel(program)]
        with source.phase():
            blocks = _read_export(program, source, typed.stories)
            blocks = supplemented(blocks, typed)
    with source.phase():
        for block in blocks:
            review(block.stories, source)
    if not blocks[0].stories and not source.problems:
        source.refuse(InputError(Message("error.no_story_data")))
    read = tuple(
        SourceTable(one.title, one.file, one.sheet, int(one.rows[0]), int(one.rows[-1]), len(one), one.layout.kind)
        for one in source.tables
    )
    warnings, problems = tuple(source.warnings), tuple(source.problems)
    return joined_blocks([replace(one, tables=read, warnings=warnings, problems=problems) for one in blocks], project)


def _read_export(program: str, source: Source, typed: Sequence[Story]) -> list[StoryModel]:
    modal = ModalCases()
    with source.phase():
        modal = read_modes(source)
    results = Results(Runs(source, defined_kinds(source)))
    with source.phase():
        results.read_base_reactions(source)
    blocks = [StoryModel(program, modal=modal, responses=results.responses(0))]
    read: Normaliser = import_module(PROGRAMS[program]).read
    with source.phase():
        blocks = read(source, results, modal, typed)
    cases, definitions = described(results.cases(), source), seismic_definitions(source)
    with source.extra():
        patterns, sources = load_patterns(source, cases), mass_sources(source)
        blocks = [replace(one, members=replace(one.members, patterns=patterns, mass_sources=sources)) for one in blocks]
    return [replace(block, cases=cases, definitions=definitions) for block in blocks]


def _program(tables: Sequence[Table]) -> tuple[str, list[InputError]]:
    """The program that wrote the tables, and the complaint if that is not one known program."""
    witnesses: dict[str, Table] = {}
    problems = []
    for table in tables:
        if table.layout.kind == "program" and len(table):
            name = table.texts("name")[0]
            if known := next((program for program in PROGRAMS if fold(name).startswith(fold(program))), None):
                witnesses.setdefault(known, table)
            else:
                problems.append(InputError(Message("error.other_program", program=name), table.origin()))
        elif table.layout.program in PROGRAMS:
            witnesses.setdefault(table.layout.program, table)
    if len(witnesses) > 1:
        (first, here), (second, there), *_ = witnesses.items()
        reason = Message("error.programs_mixed", first=first, second=second, other=place(there.origin()))
        problems.append(InputError(reason, here.origin()))
    return next(iter(witnesses), STORY_TABLE), problems
