import numpy as np

from postproc.core.tracing import both, either, exceeds, given


def test_numpys_truth_values_count_as_pythons_do():
    traced = exceeds(given(2.0), 1.0)
    assert both(traced, np.False_) is False
    assert either(False, np.True_) is True
    assert both(np.True_, traced) is traced
