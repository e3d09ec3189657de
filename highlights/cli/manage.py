"""`bootcut manage`: Django's own commands."""

import click
from django.core.management import execute_from_command_line

from highlights.environment import choose_settings


def run_django(argv: list[str]) -> None:
    choose_settings()
    execute_from_command_line(argv)


@click.command(
    "manage",
    add_help_option=False,
    context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False},
)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def command(arguments: tuple[str, ...]) -> None:
    """Run one of Django's commands, such as `check --deploy`."""
    run_django(["bootcut manage", *arguments])
