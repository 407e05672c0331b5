"""What a teacher runs: build, key, solve, grade and report."""

__all__: list[str] = []
