"""raymatrix map"""

import logging
import sys
from argparse import Namespace
from math import isfinite

from raymatrix.cli.lens import prescription
from raymatrix.cli.progress import working
from raymatrix.errors import located
from raymatrix.lenses.accuracy import accuracy, map_error, warnings
from raymatrix.lenses.analysis import analyse
from raymatrix.lenses.paraxial import image_distance
from raymatrix.lenses.stops import lens_map
from raymatrix.publish import formats

_log = logging.getLogger("raymatrix")


def run(arguments: Namespace) -> int:
    with working("tracing"):
        lens = prescription(arguments)
        with located(arguments.file):
            table = lens_map(lens, arguments.order, arguments.coordinates, arguments.basis)
            analysis = analyse(lens, arguments.order)
            error, said = map_error(analysis, table), warnings(analysis, accuracy(analysis))
        written = formats.write(table, arguments.format)
    for note in lens.notes:
        _log.info("%s", note)
    for warning in said:
        print(f"warning: {warning}", file=sys.stderr)
    checked = f"; within {error:.2g} mm of the exact rays that arrive, over pupil and field" if isfinite(error) else ""
    plane = f"the plane {image_distance(lens):.7g} mm from the last vertex"
    print(f"from ({', '.join(table.basis.inputs)}) to {plane}{checked}", file=sys.stderr)
    sys.stdout.write(written)
    return 0
