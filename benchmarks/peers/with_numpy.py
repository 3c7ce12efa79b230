import numpy as np


def components(replications):
    first, second, third = np.random.default_rng().weibull(0.5, (3, replications))
    return np.minimum(first, np.maximum(second, third)).mean()
