"""An audit as plain data: the JSON of a check where there is one, and the findings."""

import hashlib
from collections.abc import Sequence
from typing import Any

from postproc.auditing.explain.findings import Finding
from postproc.auditing.explain.review import ReadRange, Review
from postproc.auditing.read.cells import ranges
from postproc.core.messages import Message, render
from postproc.model import SourceFile
from postproc.report.data import FORMAT, result_data
from postproc.report.review import wording
from postproc.version import __version__


def _finding_data(finding: Finding, language: str) -> dict[str, Any]:
    first = finding.first
    return {
        "severity": finding.severity,
        "check": finding.check,
        "direction": finding.direction,
        "story": first.story,
        "cell": render(first.cell.reference, language) if first.cell else None,
        "claimed": first.claimed,
        "recomputed": first.recomputed,
        "changes_verdict": finding.changes_verdict,
        "message": finding.message.text(language),
        "cause": finding.fault.cause,
        "title": finding.title.text(language),
        "question": finding.fault.asked,
        "subject": finding.fault.subject or None,
        "side": finding.side,
        "stories": finding.stories,
        "cells": [render(place, language) for place in ranges(finding.cells)],
    }


def _range_data(read: ReadRange, language: str) -> dict[str, Any]:
    columns = [vars(column) | {"range": render(column.range, language)} for column in read.columns]
    return vars(read) | {"range": render(read.range, language), "columns": columns}


def review_data(review: Review, files: Sequence[SourceFile], language: str) -> dict[str, Any]:
    state = wording.building_state(review)
    head = {"format": FORMAT, "version": __version__, "code": review.project.code, "warnings": []}
    head |= {"parameters": review.site} if review.site else {}
    rows = [
        {"level": one.level, "name": one.name, "height": one.height, "weight": one.weight} for one in review.stories
    ]
    head |= {"stories": rows} if rows else {}
    stated = [
        {
            "name": one.name,
            "direction": one.direction,
            "value": one.span.value,
            "cell": render(one.cell.reference, language),
        }
        for one in review.parameters
    ]
    return (result_data(review.assessment, files, language) if review.assessment else head) | {
        "verdict": "incomplete" if state == "unknown" else state,
        "conclusion": review.conclusion.value,
        "headline": Message(f"audit_conclusion.{wording.headline(review)}").text(language),
        "tone": wording.tone(review),
        "summary": [
            render(line, language)
            for line in (wording.tally(review), wording.building(review), *wording.levels(review))
        ],
        "submission": {"name": review.book.name, "sha256": hashlib.sha256(review.book.content).hexdigest()},
        "findings": [_finding_data(finding, language) for finding in review.findings],
        "ranges": [_range_data(one, language) for one in review.ranges],
        "not_understood": [
            {
                "sheet": one.sheet,
                "range": render(one.range, language),
                "code": one.reason.code,
                "message": one.message.text(language),
            }
            for one in review.unread
        ],
        "passed_over": [render(place, language) for place in review.passed_over],
        "stated_parameters": stated,
        "taken_from_submission": review.borrowed,
    }
