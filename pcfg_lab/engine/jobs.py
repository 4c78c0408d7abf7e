"""Sharing work among cores or machines, and showing how far it has got."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any, TypeVar

from ..errors import PcfgError

T = TypeVar("T")
R = TypeVar("R")

PATIENCE = 2.0  # seconds of work before a progress bar appears unasked


class _NoBar:
    def update(self, steps: int = 1) -> None:
        pass


@contextmanager
def progress_bar(total: int, label: str, unit: str, progress: bool | None = None) -> Iterator[Any]:
    """A bar to `update()`. It is shown at once, never, or by default only if the work turns out long."""
    if progress is not None and not progress:
        yield _NoBar()
        return
    from tqdm import tqdm

    with tqdm(total=total, desc=label, unit=unit, delay=0 if progress else PATIENCE, leave=False) as bar:
        yield bar


def check_jobs(jobs: int) -> None:
    """Refuse a number of jobs that joblib would not understand."""
    if not hasattr(jobs, "__index__") or jobs == 0:
        raise PcfgError(f"jobs is a whole number of workers from 1 up, or -1 for every core, not {jobs!r}.")


def map_jobs(
    function: Callable[[T], R],
    items: Iterable[T],
    *,
    jobs: int = 1,
    progress: bool | None = None,
    label: str = "Parsing",
    unit: str = "sentence",
) -> list[R]:
    """`[function(item) for item in items]`, on `jobs` workers.

    The workers are threads, since the kernels release the GIL, unless `joblib.parallel_config` names another
    backend. One that uses other processes must be able to pickle `function`.
    """
    check_jobs(jobs)
    items = list(items)
    results = []
    with progress_bar(len(items), label, unit, progress) as bar, closing(_run(function, items, jobs)) as done:
        for result in done:
            results.append(result)
            bar.update()
    return results


def _run(function: Callable[[T], R], items: list[T], jobs: int) -> Any:
    if jobs == 1 or len(items) < 2:
        return (function(item) for item in items)
    from joblib import Parallel, delayed

    workers = Parallel(n_jobs=int(jobs), prefer="threads", return_as="generator")
    return workers(delayed(function)(item) for item in items)
