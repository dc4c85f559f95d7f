"""What a team needs of a worker, in either stage."""

from .routes.ranking cimport rank_of

from .routes.ranking import Score


cdef class Worker(Arena):
    """Owns a plan and a random stream, and can pause between any two iterations."""

    cdef void advance(self, int64_t work) noexcept nogil:
        """Search for about this much counted work."""

    cdef object score_of(self, Totals totals):
        return Score(**dict(rank_of(self.plan, &totals)))

    @property
    def work(self):
        return self.plan.work

    @property
    def has_plan(self):
        return True

    @property
    def score(self):
        """Of the best plan."""
        return self.score_of(self.plan.kept)

    def receive(self, tour):
        """Take another worker's best plan."""
        raise NotImplementedError

    def best_tour(self):
        return self.plan.tour(kept=True)
