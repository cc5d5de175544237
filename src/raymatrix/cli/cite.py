"""raymatrix cite"""

import sys
from argparse import Namespace

from raymatrix.publish.edition.citation import cite
from raymatrix.publish.edition.manifest import read_edition


def run(arguments: Namespace) -> int:
    sys.stdout.write(cite(read_edition(arguments.tables), arguments.id))
    return 0
