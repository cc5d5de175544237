"""Mutated files give a lens or an InputError, and nothing else. RAYMATRIX_FUZZ_ROUNDS lengthens the run."""

import os
import random
import re

import pytest

from raymatrix.errors import InputError
from raymatrix.lenses.readers import read_lens

ROUNDS = int(os.environ.get("RAYMATRIX_FUZZ_ROUNDS", "150"))
ZMX = """\
MODE SEQ
UNIT IN
OBNA 0.1 0
ENVD 20 1 0
GCAT SCHOTT MISC
RAIM 0 0
FTYP 1 1 2 1 0 0 0
XFLN 0 0.1
YFLN 0 0.5
VCYN 0 0
WAVM 1 0.55 1
PWAV 1
SURF 0
  DISZ 10
  GLAS WATER 0 0 1.5 40
SURF 1
  STOP
  TYPE EVENASPH
  CURV 0.5
  CONI -1
  PARM 1 0.01
  PARM 2 1e-3
  DISZ 0.2
  GLAS BK7 4 0 1.5 40 0 0 0 0 0.001 1
  DIAM 0.5
SURF 2
  TYPE TOROIDAL
  HIDE 0 0 0 0 0 0
  PARM 1 30
  DISZ 1
  GLAS ___BLANK 1 0 1.6 40 0.01
SURF 3
  TYPE XASPHERE
  XDAT 1 1
  XDAT 2 2
  XDAT 3 0.01
  SCBD 1 0 0 0 0 0 0 0
  DISZ -1
  GLAS MIRROR
SURF 4
  TYPE PARAXIAL
  PARM 1 5
  DISZ -2
  GLAS ___BLANK 2 2 1 0
SURF 5
  CURV 0.1
  DISZ 0
MNUM 2
THIC 2 1 1
THIC 2 2 3
"""
YAML = """\
format: 1
wavelength: 0.55
catalogues: [SCHOTT]
object: {distance: 100, medium: 1.33}
aperture: {f_number: 4}
field: {tangent: 0.1}
surfaces:
  - {radius: 50, kappa: -1, thickness: 4, medium: BK7, stop: true, semi_diameter: 9}
  - {shape: torus, parameters: {r1: 50, r2: 9}, thickness: 1, medium: {nd: 1.6, vd: 40}}
  - {sag: x^2 / a + exp( b * y^2 ) - 1, parameters: {a: 90, b: 0.01}, thickness: -1, medium: mirror}
  - {focal_length: 50, medium: OWN}
"""
AGF = "CC x\nNM OWN 2 0 1.5 60\nCD 1.04 0.006 0.23 0.02 1.01 103.5\nLD 0.3 2.5\nNM BK7 5\nCD 1.5 0.01 0\n"
SAMPLES = {"lens.zmx": ZMX, "lens.yaml": YAML, "own.agf": AGF}
ODD = (
    *("", "0", "-0", "1", "-1", "2", "4", "13", "49", "0.3025", "1e99", "-1e99", "1e-99", "1e-320", "1e999"),
    *(
        "9" * 5000,
        "1e99/1e-99",
        "nan",
        "inf",
        "INFINITY",
        "1,5",
        "٣",
        "²",
        '"',
        "[]",
        "{}",
        "[[1]]",
        "*a",
        "&a",
    ),
    *(
        "~",
        "!!python/none",
        "\t",
        "\x00",
        "\x1b",
        "\u2028",
        "MIRROR",
        "COORDBRK",
        "BICONICX",
        "___BLANK",
        "FLOA",
    ),
)


def mutated(text, generator):
    for _ in range(generator.randint(1, 3)):
        kind = generator.randrange(8)
        parts = re.split(r"(\n)" if kind == 0 else r"([\s,:{}\[\]]+)", text)
        i, j = (2 * generator.randrange((len(parts) + 1) // 2) for _ in range(2))
        if kind < 2:
            parts[i] = generator.choice(("", parts[j]))
        elif kind == 2:
            parts = parts[: max(i, j) + 1]
        else:
            numeric = [k for k, part in enumerate(parts) if part[-1:].isdigit()]
            parts[generator.choice(numeric) if numeric and kind > 3 else i] = generator.choice(ODD)
        text = "".join(parts)
    data = text.encode(generator.choice(("utf-8", "utf-8", "utf-16")))
    if data and generator.random() < 0.1:
        at = generator.randrange(len(data))
        data = data[:at] + generator.randbytes(generator.randrange(3)) + data[at + 1 :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
def test_only_input_errors_escape(tmp_path, name):
    for sample, text in SAMPLES.items():
        (tmp_path / sample).write_text(text, encoding="utf-8")
    lens = tmp_path / ("lens.zmx" if name == "lens.zmx" else "lens.yaml")
    generator, outcomes = random.Random(name), set()
    for _ in range(ROUNDS):
        (tmp_path / name).write_bytes(mutated(SAMPLES[name], generator))
        try:
            read_lens(lens, catalogues=[tmp_path / "own.agf"])
            outcomes.add("read")
        except InputError as error:
            assert str(error).startswith(str(tmp_path))
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
