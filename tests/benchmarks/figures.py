"""What a benchmark reports: a figure beside its baseline and its target."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    value: str
    baseline: str
    target: str
    met: bool


def show(figures):
    for figure in figures:
        verdict = "met" if figure.met else "SHORT"
        print(f"{figure.name}\n    {figure.value} | baseline: {figure.baseline} | target: {figure.target} | {verdict}")
