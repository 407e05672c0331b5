"""Running several notebooks at once, with a progress bar."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import get_context
from typing import Any, TypeVar

from tqdm import tqdm

Result = TypeVar("Result")
MAX_WORKERS = 8


def default_workers() -> int:
    return min(os.cpu_count() or 1, MAX_WORKERS)


def run_all(
    work: Callable[..., Result], jobs: Sequence[tuple[Any, ...]], workers: int | None = None
) -> list[Result]:
    """`work(*job)` for each job, in order."""
    workers = min(workers or default_workers(), len(jobs))
    with tqdm(total=len(jobs), unit="notebook", mininterval=0.5) as bar:
        if workers <= 1:
            results = []
            for job in jobs:
                results.append(work(*job))
                bar.update()
            return results
        pool = ProcessPoolExecutor(workers, mp_context=get_context("spawn"))
        try:
            futures = [pool.submit(work, *job) for job in jobs]
            for finished in as_completed(futures):
                finished.result()
                bar.update()
            return [future.result() for future in futures]
        finally:
            pool.shutdown(cancel_futures=True)
