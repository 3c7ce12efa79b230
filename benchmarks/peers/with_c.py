"""Builds and calls `loop.c`."""

import ctypes
import random
import subprocess
import tempfile
from pathlib import Path

with tempfile.TemporaryDirectory() as _folder:
    _source, _built = Path(__file__).with_name("loop.c"), Path(_folder, "loop.so")
    subprocess.run(["cc", "-O3", "-march=native", "-shared", "-fPIC", _source, "-o", _built, "-lm"], check=True)
    _library = ctypes.CDLL(str(_built))


def _model(name):
    function = _library[name]
    function.restype = ctypes.c_double

    def simulate(until, pending=0):
        _library.begin(ctypes.c_uint64(random.getrandbits(64)))
        return function(ctypes.c_double(until), pending)

    return simulate


queue, gamma, lognormal = _model("queue"), _model("gamma_queue"), _model("lognormal_queue")
network, call_centre, hold = _model("network"), _model("call_centre"), _model("hold")
