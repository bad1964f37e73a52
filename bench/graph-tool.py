"""graph-tool's nested degree-corrected model, for bench/peers.R.

Arguments: the number of nodes, a seed, a file of edges, a file of cells to
score, and the file to write. That holds the fit's processor time, its number of
groups, and then a score for each cell under each of several smoothings.
"""

import sys
import time

import graph_tool.all as gt
import numpy as np

SAMPLES = 30
SWEEPS_BETWEEN = 10
SMOOTHINGS = [(block, degree) for block in (0.1, 0.5, 1) for degree in (0.5, 1, 2)]


def cell_means(
    labels: np.ndarray, edges: np.ndarray, cells: np.ndarray, extra: tuple
) -> np.ndarray:
    """Block totals times degree shares, each with some `extra` edges."""
    _, group = np.unique(labels, return_inverse=True)
    k = group.max() + 1
    totals = np.zeros((k, k))
    np.add.at(totals, (group[edges[:, 0]], group[edges[:, 1]]), 1)
    spread = np.outer(totals.sum(1) + 1, totals.sum(0) + 1)
    totals += extra[0] * spread / spread.mean()
    i, j = cells[:, 0], cells[:, 1]
    mean = totals[group[i], group[j]]
    for end in range(2):
        degree = np.bincount(edges[:, end], minlength=len(group)) + extra[1]
        mean *= (degree / np.bincount(group, degree)[group])[cells[:, end]]
    return mean


def main() -> None:
    nodes, seed = int(sys.argv[1]), int(sys.argv[2])
    edges, cells = (np.loadtxt(path, dtype=int) for path in sys.argv[3:5])
    gt.openmp_set_num_threads(1)
    gt.seed_rng(seed)
    np.random.seed(seed)
    graph = gt.Graph(directed=True)
    graph.add_vertex(nodes)
    graph.add_edge_list(edges)

    start = time.process_time()
    state = gt.minimize_nested_blockmodel_dl(graph)
    seconds = time.process_time() - start
    groups = len(np.unique(state.get_bs()[0]))

    score = np.zeros((len(SMOOTHINGS), len(cells)))
    for _ in range(SAMPLES):
        state.multiflip_mcmc_sweep(niter=SWEEPS_BETWEEN)
        labels = np.array(state.get_bs()[0])
        score += [cell_means(labels, edges, cells, extra) for extra in SMOOTHINGS]
    np.savetxt(sys.argv[5], np.concatenate([[seconds, groups], score.ravel()]))


main()
