"""Telling whether two computers will give the same bits."""

import hashlib
import math
from array import array
from functools import cache

_FUNCTIONS = (math.log, math.log10, math.log1p, math.exp, math.expm1, math.erfc, math.sin, math.cos)


@cache
def arithmetic_digest() -> str:
    """Of what the C library makes of some thousands of numbers. Libraries differ in the last place now and then."""
    numbers = [k / 701 for k in range(1, 5000)]
    found = [function(x) for function in _FUNCTIONS for x in numbers] + [x**0.37 for x in numbers]
    return hashlib.sha256(array("d", found)).hexdigest()
