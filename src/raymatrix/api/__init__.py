"""The public face: SymPy expressions and DataFrames. Import these names from `raymatrix` itself."""

from raymatrix.api.functions import check, load, table
from raymatrix.api.lenses import Lens, read_lens
from raymatrix.api.tables import Table

__all__ = ["Lens", "Table", "check", "load", "read_lens", "table"]
