"""A motif's log profile, by which the combined ranking and identification compare columns."""

import numpy as np

from comparison.alphabet import Floats

# Shared among a column's letters before taking logarithms, so that noise in the rarest ones does not count.
_PSEUDO_PROBABILITY = 0.08


def log_profile(probabilities: Floats) -> Floats:
    """Return each column's log probabilities less their mean. Letters lie along the last axis.

    Unlike the probabilities themselves, these show the order of the rarer letters too.
    """
    logs = np.log(probabilities + _PSEUDO_PROBABILITY / probabilities.shape[-1])
    return logs - logs.mean(axis=-1, keepdims=True)
