import sys

from raymatrix.cli import main

sys.exit(main())
