"""how whole commands grow with order and size; each table is the `surface` transformation, proved, as CSV"""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.harness import RAYMATRIX, command, heading, row, succeeded

ORDERS = {
    "sphere": (11, 21, 41, 61),
    "conic": (7, 11, 21, 31),
    "asphere": (7, 11, 15, 21),
    "torus": (3, 7, 11, 15),
    "biconic": (3, 7, 11, 15),
    "freeform": (3, 5, 7, 9),
}


def _lens(count: int) -> str:
    """A chain of weak lenses, alternately positive and negative, so that the rays stay near the axis."""
    radii = (1000, -1000, -1000, 1000)
    rows = [f"  - {{radius: {radii[i % 4]}, thickness: 1, medium: {'air' if i % 2 else 1.5}}}" for i in range(count)]
    return "\n".join(["aperture: {entrance_pupil_diameter: 2}", "field: {angle: 0.01}", "surfaces:", *rows])


def _rows(count: int) -> str:
    """Right values that are written differently in every row, so that each is compared as a formula."""
    return "\n".join(
        ["monomial,coefficient", *(f"X^2 X*,({n}*nu^2 - {n}*nu)/({2 * n}*r^3)" for n in range(1, count + 1))]
    )


def main() -> None:
    heading("subject", *[""] * 4)
    for subject, orders in ORDERS.items():
        words = [*RAYMATRIX, "table", subject, "--of", "surface", "--format", "csv", "--order"]
        row(subject, *(f"order {n}: {succeeded(command([*words, n]))}" for n in orders))
    print()
    heading("work", "size", "takes", "ten times the size", "ratio of times")
    with TemporaryDirectory() as scratch:
        for work, size, name, text, words in (
            ("surfaces in `lens`", 200, "lens.yaml", _lens, ["lens"]),
            ("surfaces in `map`", 200, "lens.yaml", _lens, ["map", "--order", 7]),
            ("rows in `check`", 10_000, "rows.csv", _rows, ["check", "--of", "refraction"]),
        ):
            runs = []
            for count in (size, 10 * size):
                Path(scratch, name).write_text(text(count))
                subject = ["sphere"] if "check" in words else []
                runs.append(succeeded(command([*RAYMATRIX, *words, Path(scratch, name), *subject])))
            row(work, size, *runs, f"{runs[1].seconds / runs[0].seconds:.2g}")
