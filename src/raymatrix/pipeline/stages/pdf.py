"""Compile the document with pdflatex."""

import os
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from raymatrix.errors import InputError, VerificationError
from raymatrix.files import write
from raymatrix.pipeline.artifacts import Files, folder, load
from raymatrix.pipeline.config import Config
from raymatrix.pipeline.plan import Plan
from raymatrix.pipeline.stages.document import NAME

INSTALL = "install pdflatex (Debian: apt install texlive-latex-base texlive-latex-recommended lmodern)"
PASSES = 3  # the contents and the widths of long tables settle in two


def run(config: Config) -> Files:
    if not Plan(config).makes_pdf:
        raise InputError(f"there is no PDF: {INSTALL if config.wants_pdf else 'the config has pdf: false'}")
    moment = {"SOURCE_DATE_EPOCH": str(int(config.imprint.moment.timestamp())), "FORCE_SOURCE_DATE": "1"}
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", f"{NAME}.tex"]
    with TemporaryDirectory() as scratch:
        for name, content in load(folder("document")).items():
            write(Path(scratch, name), content)
        for _ in range(PASSES):
            done = subprocess.run(command, cwd=scratch, env=os.environ | moment, capture_output=True)
            if done.returncode:
                said = done.stdout.decode(errors="replace")
                raise VerificationError(f"pdflatex fails on {folder('document')}:\n{said[said.find('! ') :][-800:]}")
        return {name: Path(scratch, name).read_bytes() for name in (f"{NAME}.pdf", f"{NAME}.log")}
