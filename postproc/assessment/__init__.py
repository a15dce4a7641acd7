"""Runs every check on a building, and gives its verdict."""

from postproc.assessment.assessment import CHECK_IDS, ESSENTIAL, Assessment, assess, distinct

__all__ = ["CHECK_IDS", "ESSENTIAL", "Assessment", "assess", "distinct"]
