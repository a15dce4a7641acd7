"""4.7.5, 4.8.5: the cases that load the basements alone, which offices call ALT."""

import re

from postproc.core.text import fold
from postproc.model import Response, StoryModel, value_at

MOST_BASEMENTS = 6
_UNLOADED = 0.01  # of the base shear
_LEAST_ABOVE = 0.2  # of the mass: less than that may be a light top, which any case hardly loads
_LOWER_NAME = re.compile(r"(?<![a-z])(alt|lower)(?![a-z])|(?<=[xy])alt$")


def has_lower_name(name: str) -> bool:
    return _LOWER_NAME.search(fold(name)) is not None


def _base_shear(response: Response) -> float:
    return float(response.base_shear or max(filter(None, response.shear), default=0.0))


def is_lower(response: Response, model: StoryModel) -> bool:
    """Whether the case loads the declared basements alone."""
    if not model.has_basements:
        return False
    lower, shear = model.modal.lower, value_at(response.shear, model.buried + 1)
    if lower and model.case(response).modal_case == lower.name:
        return True
    if shear is not None and _base_shear(response):
        return shear < _UNLOADED * _base_shear(response)
    return has_lower_name(response.case)


def loaded_stories(response: Response, model: StoryModel) -> int | None:
    """How many stories the case loads, if those are only a few at the bottom."""
    least = _UNLOADED * _base_shear(response)
    loaded = [level for level, shear in enumerate(response.shear, 1) if shear is None or shear >= least]
    count = max(loaded, default=0)
    masses = [float(story.mass or 0) for story in model.stories]
    light_top = sum(masses[count:]) < _LEAST_ABOVE * max(masses) if any(masses) else 2 * count > len(masses)
    return count if 0 < count <= MOST_BASEMENTS and count < len(masses) and not light_top else None
