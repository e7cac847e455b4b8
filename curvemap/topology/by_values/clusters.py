"""Groups the eigenvalues into which noise has split a multiple root.

Such a root scatters widely, but the mean of its parts is as accurate as a simple one.
"""

from typing import NamedTuple

import numpy as np

from ...algebra.balls import to_fmpq
from .companions import Spectrum
from .ensembles import COPIES, Copies, Inconsistent

# Eigenvalues are grouped if they are within this many times their own movements.
_REACH = 3
# The copies of a mean differ by at least this share, so that its rounding counts as noise too.
_JITTER = 2.0**-51 * np.array([0, 1, -1, 0.5, -0.5, 0.75][:COPIES])


class Cluster(NamedTuple):
    centres: Spectrum  # for each copy
    sizes: tuple[int, ...]  # how many eigenvalues of each problem it holds
    is_real: bool

    @property
    def size(self) -> int:
        return sum(self.sizes)

    @property
    def value(self) -> Copies:
        return [to_fmpq(float(centre.real)) for centre in self.centres]


def clusters(*problems: list[Spectrum]) -> list[Cluster]:
    """Of the eigenvalues of several problems together, by rising real part."""
    of_data = np.concatenate([copies[0] for copies in problems])
    source = np.repeat(np.arange(len(problems)), [len(copies[0]) for copies in problems])
    if not len(of_data):
        return []
    jitter = _JITTER[1] * np.abs(of_data)
    moves = np.concatenate([_movements(copies) for copies in problems]) + jitter
    near = _distances(of_data, of_data) <= _REACH * (moves[:, None] + moves)
    labels = np.arange(len(of_data))
    while not np.array_equal(labels, merged := np.where(near, labels, len(of_data)).min(axis=1)):
        labels = merged
    copies = [np.concatenate(parts) for parts in zip(*problems)]
    owners = [labels[_distances(copy, of_data).argmin(axis=1)] for copy in copies]
    groups = []
    for label in np.unique(labels):
        inside = labels == label
        members = [copy[owner == label] for copy, owner in zip(copies, owners)]
        is_real = bool(abs(members[0].mean().imag) <= _REACH * moves[inside].max())
        if any(len(part) != inside.sum() for part in members):
            if is_real:
                raise Inconsistent("the noise moves eigenvalues from one cluster to another")
            members = [members[0]] * COPIES
        centres = np.array([part.mean() for part in members]) + _JITTER * np.abs(members[0]).max()
        sizes = np.bincount(source[inside], minlength=len(problems))
        groups.append(Cluster(centres, tuple(sizes.tolist()), is_real))
    return sorted(groups, key=lambda cluster: cluster.centres[0].real)


def _distances(points: Spectrum, others: Spectrum) -> np.ndarray:
    distances: np.ndarray = np.abs(points[:, None] - others)
    return distances


def _movements(copies: list[Spectrum]) -> np.ndarray:
    """How far each eigenvalue is from the nearest in another copy, and those nearest to it are."""
    moves = np.zeros(len(copies[0]))
    for other in copies[1:] if len(moves) else []:
        gaps = _distances(copies[0], other)
        moves = np.maximum(moves, gaps.min(axis=1))
        np.maximum.at(moves, gaps.argmin(axis=0), gaps.min(axis=0))
    return moves


def real_clusters(*problems: list[Spectrum]) -> list[Cluster]:
    return [cluster for cluster in clusters(*problems) if cluster.is_real]
