import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import counterpoint
import pytest


def imports(module, sources):
    """The package's modules that `module` imports anywhere: in a function or under TYPE_CHECKING too."""
    names = []
    for node in ast.walk(ast.parse(sources[module])):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            names += [f"{origin}.{alias.name}" for alias in node.names]
    parents = [name.rpartition(".")[0] for name in names]
    places = [[x, f"{x}.__init__", parent, f"{parent}.__init__"] for x, parent in zip(names, parents, strict=True)]
    return {next((place for place in each if place in sources), None) for each in places} - {None}


def in_order(sources):
    return list(TopologicalSorter({module: imports(module, sources) for module in sources}).static_order())


def test_the_modules_import_one_way():
    root = Path(counterpoint.__file__).parent
    sources = {".".join(x.relative_to(root.parent).with_suffix("").parts): x.read_text() for x in root.rglob("*.py")}
    assert in_order(sources)[-1] == "counterpoint.__init__"


@pytest.mark.parametrize(
    "back",
    [
        "def late():\n    from .a import A",
        "if TYPE_CHECKING:\n    from . import a",
        "import counterpoint.a",
        "from counterpoint import A",
    ],
)
def test_a_hidden_circle_is_found(back):
    sources = {"__init__": "from .a import A", "a": "from .b import B", "b": back}
    with pytest.raises(CycleError):
        in_order({f"counterpoint.{name}": text for name, text in sources.items()})
