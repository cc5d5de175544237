"""raymatrix table"""

import logging
import sys
from argparse import Namespace

from raymatrix.cli.arguments import pairs
from raymatrix.cli.progress import working
from raymatrix.optics.derive import derive
from raymatrix.optics.request import chosen, request
from raymatrix.optics.surfaces import read_values
from raymatrix.proofs.residual import prove
from raymatrix.publish import formats
from raymatrix.publish.formats.text import title

_TAKEN_BY_SYMPY = ("E", "I", "N", "O", "Q", "E1", "beta", "gamma", "zeta", "Lambda", "re", "im", "rad", "deg")
_log = logging.getLogger("raymatrix")


def run(arguments: Namespace) -> int:
    with working("deriving"):
        subject = chosen(arguments.subject, arguments.sag, arguments.implicit)
        values = read_values(pairs("--set", arguments.set))
        asked = request(subject, arguments.of, arguments.order, arguments.basis, values)
        table = derive(asked)
    with working("proving by ray trace"):
        proof = prove(asked, table)
    with working("writing"):
        written = formats.write(table, arguments.format)
    print(f"proved by exact rays at {len(proof.error_orders)} sets of values: {title(table)}", file=sys.stderr)
    if arguments.format in ("csv", "json") and (taken := [p for p in table.parameters if p in _TAKEN_BY_SYMPY]):
        _log.info("SymPy has its own %s; give sympify your symbols in `locals`", ", ".join(taken))
    sys.stdout.write(written)
    return 0
