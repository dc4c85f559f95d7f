"""A command's help, with its options under headings and the usual ones first."""

from __future__ import annotations

import click

_GROUPS = {
    "The usual options": "now withdraw outputs capacity fleet speed roads time_limit",
    "The day": "depot depots shift max_duration traffic margin max_late late_cost split distance "
    "duration duration_unit rounding",
    "What to aim for": "objective max_vehicles min_vehicles balance balance_cost allow_unserved",
    "Reading a table": "config columns fleet_columns details ignore only date sheet hidden_rows "
    "time_unit decimal encoding",
    "The search": "initial work_limit patience seed threads scheme fleet_only fleet_share "
    "target_vehicles prove",
    "What is shown": "as_json street_map tiles verbose help",
}


class GroupedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records = {str(own.name): own.get_help_record(ctx) for own in self.params}
        groups = {title: names.split() for title, names in _GROUPS.items()}
        listed = {name for names in groups.values() for name in names}
        next(iter(groups.values()))[:0] = [name for name in records if name not in listed]
        if own := self.get_help_option(ctx):
            records["help"] = own.get_help_record(ctx)
        for title, names in groups.items():
            if rows := [record for name in names if (record := records.get(name))]:
                with formatter.section(title):
                    formatter.write_dl(rows)
