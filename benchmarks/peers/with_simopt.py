"""simoptlib's solvers on its own problems, each stopped after so many seconds."""

import time
from contextlib import suppress

from mrg32k3a.mrg32k3a import MRG32k3a
from simopt.directory import problem_directory, solver_directory

SOLVERS = ("RNDSRCH", "NELDMD", "ASTRODF", "STRONG", "SPSA", "ADAM", "ALOE")


class _OutOfTime(Exception):
    pass


def solve(problem_name, solver_name, seconds, seed):
    """The last solution that it recommended."""
    problem = problem_directory[problem_name](fixed_factors={"budget": 100_000})
    solver, simulate = solver_directory[solver_name](), problem.simulate
    solver.attach_rngs([MRG32k3a(s_ss_sss_index=[2, 10 * seed + k, 0]) for k in range(3)])
    solver.solution_progenitor_rngs = [MRG32k3a(s_ss_sss_index=[3 + seed, k, 0]) for k in range(problem.model.n_rngs)]
    deadline = time.perf_counter() + seconds

    def until_the_deadline(*arguments, **keywords):
        if time.perf_counter() > deadline:
            raise _OutOfTime
        return simulate(*arguments, **keywords)

    problem.simulate = until_the_deadline
    with suppress(_OutOfTime):
        solver.run(problem)
    return tuple(solver.recommended_solns[-1].x)
