import re
from collections import Counter
from typing import TextIO

import click


@click.command()
@click.argument("text", type=click.File(encoding="utf-8"), default="-")
@click.version_option(package_name="wordcount")
def main(text: TextIO) -> None:
    """List the ten commonest words of TEXT, or of standard input."""
    for word, count in Counter(re.findall(r"\w+", text.read().lower())).most_common(10):
        click.echo(f"{count:6} {word}")
