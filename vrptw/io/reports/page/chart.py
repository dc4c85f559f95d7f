"""The page's map: an empty Bokeh figure, whose layers `assets/map.js` fills by their names."""

from __future__ import annotations

from typing import Any

from bokeh.core.properties import value
from bokeh.embed import json_item
from bokeh.models import (
    ColumnDataSource,
    MultiLine,
    PanTool,
    Plot,
    Range1d,
    Scatter,
    Text,
    WheelZoomTool,
    WMTSTileSource,
)
from bokeh.resources import Resources

_FONT = {"text_font": value("system-ui, sans-serif"), "text_baseline": "middle"}


def library() -> str:
    """BokehJS as installed. It begins with its licence, which every copy must keep."""
    return "\n".join(Resources("inline", components=["bokeh"], log_level="warn").js_raw)


def empty_map(tiles: str | None, x: float, y: float) -> Any:
    """It starts at this point, so that no tile of another place is asked for."""
    zoom = WheelZoomTool(speed=1 / 400)
    plot: Any = Plot(
        name="map",
        x_range=Range1d(start=x, end=x + 1),
        y_range=Range1d(start=y, end=y + 1),
        sizing_mode="stretch_both",
        min_border=0,
        outline_line_color=None,
        background_fill_color="#fafbfc",
        toolbar_location=None,
        lod_threshold=None,
    )
    plot.add_tools(PanTool(), zoom)
    plot.toolbar.active_scroll = zoom
    if tiles:
        plot.add_tile(WMTSTileSource(url=tiles, max_zoom=19), alpha=0.6)

    def layer(name: str, glyph: Any, columns: dict[str, str], **style: Any) -> None:
        source = ColumnDataSource({column: [] for column in columns.values()}, name=name)
        plot.add_glyph(source, glyph(**columns, **style))

    line = {"xs": "x", "ys": "y", "line_color": "colour", "line_alpha": "alpha"}
    line |= {"line_width": "width"}
    point, text = {"x": "x", "y": "y"}, {"x": "x", "y": "y", "text": "text"}
    mark = point | {"marker": "shape", "size": "size", "fill_color": "fill", "line_color": "edge"}
    street = {"xs": "x", "ys": "y"}
    layer("small streets", MultiLine, street, line_color="#dde1e7", line_width=1)
    layer("main streets", MultiLine, street, line_color="#c9cfd8", line_width=1.8)
    layer("lines", MultiLine, line, line_join="round")
    layer("returns", MultiLine, line, line_dash=[6, 4])
    layer("reloads", MultiLine, line, line_dash=[2, 3])
    arrow = point | {"angle": "angle", "fill_color": "colour", "size": "size"}
    layer("arrows", Scatter, arrow, marker="triangle", line_color="white", line_width=0.5)
    layer("leaders", MultiLine, {"xs": "x", "ys": "y"}, line_color="#475467")
    layer("dots", Scatter, mark)
    name = {"text_color": "#1d2939", "background_fill_color": "white", "background_fill_alpha": 0.7}
    layer("names", Text, text, text_font_size="11px", **name, **_FONT)
    layer("marks", Scatter, mark, line_width=1.5)
    number = {"text_font_size": "10px", "text_font_style": "bold", "text_align": "center"}
    layer("numbers", Text, text | {"text_color": "colour"}, **number, **_FONT)
    return json_item(plot)
