"""The ranking of plans, for Python."""

from collections import namedtuple


class Score(namedtuple("Score", "lost_priority unserved vehicles upheaval lateness cost")):
    @property
    def without_cost(self):
        return self[:3]

    def with_lateness(self, lateness):
        return self._replace(lateness=graded(lateness))

    def outranks(self, other, by_fleet):
        return outranks(self._asdict(), other._asdict(), by_fleet, True)
