"""The points at which links end. The kernel's survey finds the few that are near anything else."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..._kernel import Survey
from ...algebra.balls import to_double
from ...curves.base import Curve, Firmness
from ...curves.places import LARGEST, Place, place_of, rounded
from ...curves.protocol import ends_of, firmness_of, is_reversed, links_of
from ...curves.spans.base import nearest_point
from ...errors import CurvemapError
from ...parsing.numbers import RationalPoint
from ..noding.catalogue import Catalogue
from .links import Link, Links

End = tuple[Link, int]  # a link, and which of its ends


class Joint:
    """Ends of links that are at one point. It has none once it is welded to another."""

    __slots__ = ("ends", "feet", "firmness", "is_settled", "near", "point", "site", "targets")

    def __init__(self, site: int, ends: list[End], firmness: Firmness) -> None:
        self.site, self.ends, self.firmness = site, ends, firmness
        link, side = ends[0]
        self.point = link.old[side]  # where it was drawn
        self.is_settled = False
        self.targets: list[Link] | None = None  # the links that it might rest on, once known
        self.near: dict[Link, list[int]] = {}  # by other link, its spans that may be near
        # By link: what the link was, and its nearest point then.
        self.feet: dict[Link, tuple[Curve, Place | None]] = {}

    def foot_on(self, link: Link) -> Place | None:
        """The nearest point of a near link, as that now is."""
        known = self.feet.get(link)
        if known is None or known[0] is not link.curve:
            foot = nearest_point(link.spans_among(self.near[link]), self.point)
            known = self.feet[link] = link.curve, foot
        return known[1]

    def position(self) -> tuple[float, Place]:
        """A key that sorts by the exact point, and seldom needs more than a double to do so."""
        return to_double(self.point[0]), self.point


def survey_of(catalogue: Catalogue, reach: float) -> Survey:
    """Raises an error if a joint is too far out for searches in doubles."""
    foreign = _foreign_ends(catalogue) if catalogue.foreign else {}
    rows = [(*rounded(place_of(*point)), *point, ends) for point, ends in foreign.items()]
    # Ends are joined first, which moves links by up to the reach. They go on moving while ends are
    # brought onto them, so those within twice the reach then are looked at.
    survey = Survey(catalogue.kernel, rows, 1.001 * reach, 3.003 * reach, catalogue)
    if survey.size > LARGEST:
        _check_range(catalogue.curves)
    return survey


def _foreign_ends(catalogue: Catalogue) -> dict[RationalPoint, list[int]]:
    """By point, the ends of the spans that the kernel has declined."""
    by_point: dict[RationalPoint, list[int]] = {}
    for span in np.flatnonzero(np.isin(catalogue.span_piece, list(catalogue.foreign))).tolist():
        curve, number = catalogue.span_id(span)
        shape = catalogue.exact.spans(curve)[number]
        points = shape.ends_as_run(is_reversed(catalogue.curves[curve], number))
        for side, point in enumerate(points):
            by_point.setdefault(point, []).append(2 * span + side)
    return by_point


def _check_range(curves: Sequence[Curve]) -> None:
    for number, curve in enumerate(curves):
        ends = (end for link in links_of(curve) for end in ends_of(link))
        if any(max(map(abs, rounded(end))) > LARGEST for end in ends):
            raise CurvemapError(
                f"curve {number}: gaps cannot be closed at coordinates past {LARGEST:g}: "
                "set snap to 0"
            )


class Joints:
    """The joints at a survey's sites, each made when it is first asked for."""

    def __init__(self, survey: Survey, links: Links, limits: Sequence[Fraction]) -> None:
        self._survey, self._links, self._limits = survey, links, limits
        self._by_site: dict[int, Joint | None] = {}
        self._welded_to: dict[int, int] = {}  # by site

    def at(self, sites: list[int]) -> list[Joint]:
        """The joints at those sites that have one with ends of its own."""
        known = self._by_site
        joints = (known[site] if site in known else self._made(site) for site in sites)
        return [joint for joint in joints if joint and joint.ends]

    def _made(self, site: int) -> Joint | None:
        ends = []
        firmness = min(Firmness)
        inner = 0  # of the span ends inside links: those that arrive, less those that leave
        for end in self._survey.ends(site):
            link = self._links.at_span(end // 2)
            side = link.side_at(end)
            if side is not None:
                ends.append((link, side))
                may_move = bool(self._limits[link.owner])
                firmness = max(firmness, firmness_of(link.original) if may_move else Firmness.FIXED)
            else:
                inner += 1 if end % 2 else -1
        # An end that cannot move would be left behind, such as one at a break inside a spline.
        if inner:
            firmness = Firmness.FIXED
        joint = self._by_site[site] = Joint(site, ends, firmness) if ends else None
        return joint

    def merge(self, joint: Joint, target: Joint) -> None:
        target.ends += joint.ends
        joint.ends = []
        self._welded_to[joint.site] = target.site

    def of_link(self, link: Link) -> list[Joint]:
        """The joints that now hold the link's ends."""
        if not link.old:
            return []
        ends = 2 * link.spans.start, 2 * link.spans.stop - 1
        sites = (site for site in map(self._survey.site_of, ends) if site >= 0)
        return self.at([self._welded_to.get(site, site) for site in sites])

    def along(self, link: Link) -> list[int]:
        """The sites that may be near the link as it was drawn, its own ends' among them."""
        return [site for span in link.spans for site in self._survey.along(span)]

    def links_near(self, joint: Joint) -> list[Link]:
        """The other links that may be near the joint, in order."""
        near = self._survey.near(joint.site)
        near += [(end // 2, True) for end in self._survey.ends(joint.site)]
        ending_here = {link for link, _ in joint.ends}
        for span, is_on in sorted(near):
            link = self._links.at_span(span)
            if link not in ending_here:
                joint.near.setdefault(link, []).append(span)
                if is_on:
                    joint.feet[link] = link.original, joint.point
        return list(joint.near)
