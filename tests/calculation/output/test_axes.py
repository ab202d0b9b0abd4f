import msgspec
import pytest

from rfexposure.calculation import evaluate, parse_declaration
from rfexposure.calculation.output.axes import Axes, Frame
from rfexposure.calculation.output.result import Point
from tests import cast

FRAME = Frame(left=10, top=5, width=400, height=30)


def axes_of(*points):
    [assessment] = evaluate(parse_declaration(cast.DECLARATION)).assessments
    return Axes.of(msgspec.structs.replace(assessment, curve=tuple(Point(*point) for point in points)), FRAME)


def test_the_curve_is_placed_on_a_logarithmic_axis_and_broken_at_a_gap():
    axes = axes_of((0, 10), (100, 1), (150, None), (200, 0.1), (400, 0.01))
    assert axes.lines() == [[(10, 5), (110, 15)], [(210, 25), (410, pytest.approx(35))]]
    assert [label for _, label in axes.ratio_ticks(5)] == ["0.01", "0.1", "1", "10"]
    assert axes.distance_ticks(3) == [(10, "0"), (210, "200"), (410, "400")]


def test_the_limit_is_always_among_the_ticks():
    assert [label for _, label in axes_of((0, 1e-3), (400, 1e-12)).ratio_ticks(3)] == ["1e−10", "1e−5", "1"]


def test_one_point_is_no_curve():
    assert axes_of((0, 1), (400, None)) is None
