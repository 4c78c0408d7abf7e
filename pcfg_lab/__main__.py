"""`python -m pcfg_lab` is the `pcfg-lab` command."""

from .cli import main

if __name__ == "__main__":
    main()
