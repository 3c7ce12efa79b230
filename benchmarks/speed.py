"""`python benchmarks/speed.py [PART]` prints the tables of docs/speed.md. It needs the extra `benchmarks`, and `cc`."""

import sys

import scaling
import start_up
import throughput
import whole_studies

PARTS = {
    "throughput": throughput.main,
    "whole_studies": whole_studies.main,
    "start_up": start_up.main,
    "scaling": scaling.main,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
        print()
