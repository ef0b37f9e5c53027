"""Ratios of speed and memory, each measured against its yardstick in the same run.

A module here is a benchmark if it has `measure(folder: Path) -> Iterable[Figure]`, where
`folder` is scratch space that all the benchmarks of a run share.
"""
