"""Every estimate from one tagging study, each computed when first asked for."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, Final, Literal

from ..common import Found, NoFit, Progress, attempt, found, part_of, unwatched
from ..statistics import Estimate
from .fitting import MOST_COEFFICIENTS, Fit
from .formulas import CONSTANT, moves_of, parse
from .goodness import ChiSquare, goodness_of_fit
from .histories import Histories, Study
from .overdispersion import median_c_hat
from .popan import Popan, popan, popan_fits
from .posterior import Posterior, posterior
from .retention import TagLoss
from .selection import Ranking, candidate_set, fit_all, movement_set, rank
from .trend import LEAST_Z, Trend, trends, with_true_survival

MEDIAN: Final = "median"
CHat = float | Literal["median"] | None  # None is from the fit tests


class Tagging:
    """With a formula for `phi` or `p`, that one model; otherwise a candidate set. `psi` is movement's formula."""

    def __init__(
        self,
        study: Study,
        phi: str | None = None,
        p: str | None = None,
        psi: str | None = None,
        loss: TagLoss | None = None,
    ) -> None:
        self.study, self.loss = study, loss
        self._own = (parse(phi or "1"), parse(p or "time")) if phi or p else None
        self._psi = parse(psi) if psi else None
        if self._psi:
            moves_of(self._psi, study.every)  # so that a formula that cannot apply is refused at once
        self._results: dict[str, tuple[object, Any]] = {}

    def _once(self, name: str, work: Callable[[], Found], key: object = None) -> Found:
        """The last result of that name, or its refusal, while `key` stays the same."""
        last = self._results.get(name)  # read once, since an example's results are shared among threads
        if last is None or last[0] != key:
            last = self._results[name] = key, attempt(work)
        result: Found | NoFit = last[1]
        if isinstance(result, NoFit):
            raise NoFit(str(result))
        return result

    @cached_property
    def goodness(self) -> dict[str, ChiSquare]:
        return goodness_of_fit(self.study.every)

    @cached_property
    def _reversed(self) -> Histories:
        return self.study.captures.backwards()

    @property
    def has_places(self) -> bool:
        return len(self.study.every.places) > 1

    def median(self, progress: Progress = unwatched, backwards: bool = False) -> Estimate:
        histories = self._reversed if backwards else self.study.every
        return self._once(f"median {backwards}", lambda: median_c_hat(histories, progress))

    def c_hat(self, asked: CHat, backwards: bool = False) -> float:
        """The reversed captures have their own. Where there is no median, the fit tests give it."""
        if asked == MEDIAN:
            median = found(attempt(lambda: self.median(backwards=backwards)))
            return median.estimate if median else self.c_hat(None, backwards)
        if asked is not None:
            return asked
        tests = self._once("reversed tests", lambda: goodness_of_fit(self._reversed)) if backwards else self.goodness
        return tests["total"].c_hat

    def _fits(self, histories: Histories, kind: str, loss: TagLoss | None, progress: Progress) -> list[Fit]:
        pooled = self.has_places and kind != "main"
        own = self._own and not (pooled and "place" in self._own[0].factors | self._own[1].factors)
        psi = self._psi if self._psi and kind == "main" else CONSTANT

        def work() -> list[Fit]:
            models = [self._own] if self._own and own else candidate_set(histories, kind != "seniority")
            return fit_all(histories, models, progress, psi, loss)

        return self._once(f"{kind} {loss is None}", work)

    def main(self, c_hat: CHat, progress: Progress = unwatched) -> Ranking:
        """With movement, where there are places."""
        return rank(self._fits(self.study.every, "main", self.loss, progress), self.c_hat(c_hat))

    def survival(self, c_hat: CHat, progress: Progress = unwatched, with_loss: bool = True) -> Ranking:
        """With all places as one."""
        kind, loss = "pooled" if self.has_places else "main", self.loss if with_loss else None
        return rank(self._fits(self.study.every.in_one_place(), kind, loss, progress), self.c_hat(c_hat))

    def seniority(self, c_hat: CHat, progress: Progress = unwatched) -> Ranking:
        """From physical captures only: antennas see only tagged fish, which would make recruits look rare."""
        return rank(self._fits(self._reversed, "seniority", None, progress), self.c_hat(c_hat, backwards=True))

    def trends(self, c_hat: CHat, progress: Progress = unwatched) -> list[Trend]:
        parts = 3 if self.loss else 2
        survival = self.survival(c_hat, part_of(progress, 0, parts), with_loss=False)
        apparent = trends(survival, found(attempt(lambda: self.seniority(c_hat, part_of(progress, 1, parts)))))
        if self.loss:
            survival = self.survival(c_hat, part_of(progress, 2, parts))
            pairs = zip(apparent, trends(survival, None), strict=True)
            apparent = [with_true_survival(*pair, self.study.every.intervals) for pair in pairs]
        return [self._off_the_boundary(each, survival) for each in apparent]

    def _off_the_boundary(self, trend: Trend, survival: Ranking) -> Trend:
        """That no tagged fish is known to have died does not show that none do, so it gives no trend."""
        if trend.z is None or trend.z.estimate >= LEAST_Z:
            return trend
        names = zip(survival.histories.group_names, survival.histories.groups, strict=True)
        group = next((index for index, (name, pair) in enumerate(names) if trend.group in (name, pair[0])), 0)
        z = found(attempt(lambda: self.posterior(survival).z(group)))
        return replace(trend, occasions=[], z=z, z_is_posterior=True)

    def movement_models(self, c_hat: CHat, progress: Progress = unwatched) -> Ranking:
        """The best model, beside the same with movement by season or group, unless movement's formula was given."""
        best, histories = self.main(c_hat, part_of(progress, 0, 2)).fits[0], self.study.every

        def work() -> list[Fit]:
            room, fits = MOST_COEFFICIENTS // 2 - best.top.beta.size, [best]
            ways = [] if self._psi else movement_set(histories)
            for index, psi in enumerate(each for each in ways if moves_of(each, histories).design.shape[2] <= room):
                fits.append(Fit(histories, best.phi, best.p, psi, self.loss))
                part_of(progress, 1, 2)((index + 1) / len(ways))
            return fits

        return rank(self._once("movement", work, best), self.c_hat(c_hat))

    def movement(self, c_hat: CHat, progress: Progress = unwatched) -> Ranking:
        """The averaged set; or one model, where movement by season or group ranks above it."""
        best, main = self.movement_models(c_hat, progress).fits[0], self.main(c_hat)
        return main if best is main.fits[0] else rank([best], main.c_hat)

    def posterior(self, ranking: Ranking, progress: Progress = unwatched) -> Posterior:
        """Of the best model in `ranking`."""
        best, name = ranking.fits[0], f"posterior {len(ranking.histories.places)}"
        return self._once(name, lambda: posterior(best, ranking.c_hat, progress), (best, ranking.c_hat))

    def popan(self, c_hat: CHat, progress: Progress = unwatched) -> Popan:
        fits = self._once("popan", lambda: popan_fits(self.study.captures, self._own, progress))
        return popan(fits, self.study.captures, self.c_hat(c_hat, backwards=self.study.physical is not None))
