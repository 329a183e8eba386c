# SPDX-License-Identifier: GPL-3.0-or-later
"""Time one peer on one model, without the time that it takes to load it.

Usage: peers.py storm MODEL.drn T
       peers.py scipy BLOCKS.mat T

Prints the seconds and then the results, on one line.
"""

import sys
import time


def storm(file, t):
    import stormpy

    model = stormpy.build_model_from_drn(file)
    formula = stormpy.parse_properties(f"R=? [C<={t!r}]")[0]

    def solve():
        # Without an environment, stormpy picks a mode that may sweep twice.
        result = stormpy.model_checking(model, formula,
                                        only_initial_states=True,
                                        environment=stormpy.Environment())
        value = getattr(result, "get_value", None) or result.at
        return [value(model.initial_states[0])]

    return solve


def scipy(file, t):
    from scipy.io import loadmat
    from scipy.sparse.linalg import expm_multiply

    data = loadmat(file)
    matrix = (data["G"] * t).tocsr()
    return lambda: data["readout"] @ expm_multiply(matrix, data["x"].ravel())


def main(peer, file, t):
    solve = {"storm": storm, "scipy": scipy}[peer](file, float(t))
    seconds = []
    while len(seconds) < 3 and sum(seconds) < 10:
        start = time.perf_counter()
        values = solve()
        seconds.append(time.perf_counter() - start)
    print(min(seconds), *(repr(float(x)) for x in values))


main(*sys.argv[1:])
