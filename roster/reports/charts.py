"""Bar charts, laid out here and drawn as SVG by one template. The bars lie flat, so that names fit on a phone."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scheduler import words
from scheduler.words import Words

WIDTH = 340
RIGHT = 40
TOP = 20
FOOT = 38
BAR = 11
GAP = 7
LETTER = 6.6
LONGEST_LABEL = 18


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    colour: int
    label: Words  # its value
    title: Words

    @property
    def end(self) -> float:
        return self.x + self.width


@dataclass(frozen=True)
class Chart:
    title: Words
    category_axis: Words
    value_axis: Words
    series: list[tuple[int, Words]]  # each with its colour
    categories: list[tuple[float, str]]  # each with its height
    ticks: list[tuple[float, Words]]
    bars: list[Bar]
    left: float
    zero: float
    bottom: float

    width = WIDTH
    top = TOP
    right = WIDTH - RIGHT
    bar = BAR - 1

    @property
    def height(self) -> float:
        return self.bottom + FOOT


def bar_chart(
    title: Words,
    category_axis: Words,
    value_axis: Words,
    categories: Sequence[Words],
    series: Mapping[Words, Sequence[float | None]],
) -> Chart:
    """`series` has a value for each category. There are colours for two."""
    values = [0.0, *(value for row in series.values() for value in row if value is not None)]
    step = _round_step((max(values) - min(values)) / 4 or 1)
    first = math.floor(min(values) / step)
    last = max(1, math.ceil(max(values) / step))
    labels = [name if len(name) <= LONGEST_LABEL else f"{name[: LONGEST_LABEL - 1]}…" for name in map(str, categories)]
    left = 10 + LETTER * max(map(len, [str(category_axis), *labels]))
    row = BAR * len(series) + GAP
    keys = list(enumerate(series))

    def across(value: float) -> float:
        return round(left + (value / step - first) / (last - first) * (WIDTH - RIGHT - left), 1)

    bars = [
        Bar(
            across(min(0, value)),
            TOP + GAP + place * row + number * BAR,
            round(abs(across(value) - across(0)), 1),
            number,
            words.number(value, 1),
            words.at(words.joined([category, name]), words.number(value)),
        )
        for number, name in keys
        for place, (category, value) in enumerate(zip(categories, series[name], strict=True))
        if value is not None
    ]
    return Chart(
        title,
        category_axis,
        value_axis,
        keys,
        [(TOP + GAP + place * row + BAR * len(series) / 2, label) for place, label in enumerate(labels)],
        [(across(tick * step), _short(tick * step)) for tick in range(first, last + 1)],
        bars,
        round(left, 1),
        across(0),
        TOP + GAP + len(categories) * row,
    )


def _round_step(rough: float) -> float:
    power = 10 ** math.floor(math.log10(rough))
    return next(size * power for size in (1, 2, 5, 10) if size * power >= rough)


def _short(value: float) -> Words:
    return words.compact(value) if abs(value) >= 10_000 else words.number(value)
