"""Runs every check on a building, and gives its verdict."""

from postproc.assessment.assessment import ESSENTIAL, Assessment, distinct
from postproc.assessment.running import CHECK_IDS, assess

__all__ = ["CHECK_IDS", "ESSENTIAL", "Assessment", "assess", "distinct"]
