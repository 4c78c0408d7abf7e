"""`pcfg-lab download`: fetch the Penn Treebank sample."""

from typing import Annotated

import typer

from .shared import Quiet


def download(
    name: Annotated[str, typer.Argument(metavar="[NAME]", help="The treebank to fetch.")] = "ptb-sample",
    url: Annotated[str | None, typer.Option(help="Fetch the same file from this mirror.")] = None,
    quiet: Quiet = False,
) -> None:
    """Fetch the Penn Treebank sample (for non-commercial use only), check it, and print where it is kept."""
    from ..formats import corpora

    print(corpora.download(name, url=url, progress=not quiet))
