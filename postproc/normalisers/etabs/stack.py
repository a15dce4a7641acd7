"""The stories of an ETABS model, and the level that each name in its tables stands for."""

import numpy as np

from postproc.core.frozen import frozen
from postproc.model import Ints, Story
from postproc.normalisers.names import same_story
from postproc.normalisers.source import Rows

# Tables that have no row for the base, and those that may.
FLOOR_TABLES = ("story_drifts", "story_avg_drifts", "diaphragm_drifts", "centre_displacements", "story_forces")
DISPLACEMENT_TABLES = ("story_displacements", "joint_displacements", "joint_drifts")
ACCELERATION_TABLES = ("story_accelerations", "diaphragm_accelerations")
MASS_TABLES = ("story_masses", "diaphragm_masses", "joint_masses")
RESULT_TABLES = FLOOR_TABLES + DISPLACEMENT_TABLES + ACCELERATION_TABLES


@frozen
class Stack:
    stories: tuple[Story, ...]
    level_of: dict[str, int]  # 0 is the base

    def __len__(self) -> int:
        return len(self.stories)

    def levels(self, rows: Rows) -> Ints:
        """Each row's level, or -1 for a story that is left out."""
        levels = rows.coded("story", lambda name: self.level_of.get(same_story(name, self.level_of) or "", -1))
        return np.where(levels > len(self), -1, levels)

    def places(self, rows: Rows) -> Ints:
        """Each row's index into a profile, or -1."""
        return np.maximum(self.levels(rows) - 1, -1)
