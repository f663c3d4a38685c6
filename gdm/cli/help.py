"""Help pages that name each argument as the manual does, without the Python type that Typer would add."""

from typing import Any

from typer.core import TyperCommand


class PlainCommand(TyperCommand):
    """An argument is shown by its `metavar` alone."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = (each for each in self.params if each.param_type_name == "argument")
        return ["[OPTIONS]", *(str(each.metavar) for each in arguments)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        for each in self.get_params(ctx):
            if (record := each.get_help_record(ctx)) and each.param_type_name == "argument":
                sections["Arguments"].append((str(each.metavar), record[1]))
            elif record:
                sections["Options"].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)
