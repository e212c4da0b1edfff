"""Run as ``python -m tools.mutate``."""

from tools.mutate.command import main

if __name__ == "__main__":
    raise SystemExit(main())
