import pytest
from helpers import MINIATURE, Result, Workflow

from raymatrix.cli import main


@pytest.fixture
def cli(capsys):
    """Run the command line in this process."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return Result(status, *capsys.readouterr())

    return run


@pytest.fixture
def save(tmp_path):
    def write(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def shared(tmp_path_factory, worker_id):
    """A workflow's folder, built once by the first test process that asks for it. Tests only read it."""
    from filelock import FileLock

    base = tmp_path_factory.getbasetemp()
    base = base if worker_id == "master" else base.parent

    def build(name, config=None):
        workflow = Workflow(base / name)
        with FileLock(base / f"{name}.lock"):
            if not (workflow.folder / "tables").exists():
                workflow.configure(config)
                workflow.succeed()
        return workflow

    return build


@pytest.fixture(scope="session")
def edition(shared):
    """The whole default edition, with its documents."""
    return shared("edition")


@pytest.fixture
def miniature(shared, tmp_path):
    """A small edition, version 1.0.0, that is built and up to date: a copy that the test may change."""
    return shared("miniature", MINIATURE).copied(tmp_path / "work")
