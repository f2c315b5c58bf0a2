"""The import rules between the layers, and the public surface."""

import ast
import dataclasses
import doctest
import graphlib
import inspect
import re
from pathlib import Path

import pytest

import cayleyviz as cv
from tests.support import ROOT, run_python

LAYERS = ["errors", "scalars", "storage", "kernels", "backends", "algebra", "indices", "traces"]
LAYERS += ["ginac", "sampling", "geometry"]
LAYERS += ["atlas", "scenes", "checks", "render", "cli"]
CONFINED = {"clifford": "backends", "galgebra": "backends", "matplotlib": "render", "PIL": "render"}
PACKAGE = ROOT / "cayleyviz"
#: Modules that only keep a class's old address alive for pickles. They belong to no layer.
OLD_NAMES = ["algebra/family", "algebra/index", "backends/rounding", "geometry/curves"]
OLD_MODULES = [PACKAGE / f"{name}.py" for name in OLD_NAMES]
ENTRY_POINTS = [PACKAGE / "__init__.py", PACKAGE / "__main__.py"]
MODULES = sorted(set(PACKAGE.rglob("*.py")) - {*OLD_MODULES, *ENTRY_POINTS})


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(PACKAGE)))
def test_a_layer_imports_only_those_above_it(path):
    layer = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
    for package, *inside in imports(path):
        assert CONFINED.get(package, layer) == layer
        if package == "cayleyviz" and inside != ["__version__"]:
            assert LAYERS.index(inside[0]) <= LAYERS.index(layer)


@pytest.mark.parametrize("name", OLD_NAMES)
def test_an_old_name_only_points_to_the_new_one_and_nothing_imports_it(name):
    tree = ast.parse((PACKAGE / f"{name}.py").read_text(encoding="utf-8"))
    docstring, moved, exported = map(type, tree.body)
    assert (docstring, moved, exported) == (ast.Expr, ast.ImportFrom, ast.Assign)

    address = ["cayleyviz", *name.split("/")]
    for path in [*MODULES, *ENTRY_POINTS]:
        assert address not in [parts[: len(address)] for parts in imports(path)], path


def test_no_imports_go_in_a_circle():
    def module(parts):
        path = ROOT.joinpath(*parts)
        found = (x for x in (path / "__init__.py", path.with_suffix(".py")) if x in MODULES)
        return next(found, None) or (parts[1:] and module(parts[:-1]))

    def needed(path):
        return [module(parts) for parts in imports(path) if module(parts)]

    order = graphlib.TopologicalSorter({path: needed(path) for path in MODULES}).static_order()
    assert set(order) == set(MODULES)


def test_import_and_help_load_nothing_heavy():
    code = """
import contextlib, sys, cayleyviz.cli
with contextlib.suppress(SystemExit):
    cayleyviz.cli.main(["--help"])
print({"clifford", "galgebra", "numba", "sympy", "flint", "matplotlib"} & sys.modules.keys())
"""
    output = run_python("-c", code)
    assert output.startswith("usage: cayleyviz")
    assert output.endswith("set()\n")


def members(public):
    """The names of a class's methods, properties and fields."""
    fields = (
        [x.name for x in dataclasses.fields(public)] if dataclasses.is_dataclass(public) else []
    )
    classes = inspect.getmro(public) if inspect.isclass(public) else []
    found = {
        name: x
        for cls in classes
        for name, x in vars(cls).items()
        if inspect.isfunction(x) or isinstance(x, property)
    }
    assert all(x.__doc__ for name, x in found.items() if not name.startswith("_"))
    return [name for name in (*fields, *found) if not name.startswith("_")]


def test_every_public_name_has_its_line_and_no_other_has():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    listed = set(re.findall(r"^\| `(\w{2,}[\w.]*)(?:\(.*\))?` \| .{5,} \|$", page, re.MULTILINE))
    expected = set(cv.__all__)
    for name in cv.__all__:
        assert getattr(cv, name).__doc__
        expected |= {f"{name}.{member}" for member in members(getattr(cv, name))}
    assert listed == expected


OPERATORS = ["add", "sub", "mul", "truediv", "pow", "matmul", "xor", "or", "and"]
SPECIAL_METHODS = {f"__{side}{name}__" for name in OPERATORS for side in ("", "r")}
SPECIAL_METHODS |= {"__call__", "__contains__", "__getitem__", "__eq__", "__round__", "__format__"}
CLASSES_THAT_USERS_CALL = [cv.Plane, cv.Moebius, cv.Cycle]


def public_callables():
    """Yield the name of each thing that a user calls, and the thing."""
    for name in cv.__all__:
        public = getattr(cv, name)
        if not inspect.isclass(public):
            yield name, public
            continue
        if public in CLASSES_THAT_USERS_CALL:
            yield name, public
        for member, method in inspect.getmembers(public, is_written_by_us):
            if member in SPECIAL_METHODS or not member.startswith("_"):
                yield f"{name}.{member}", method


def is_written_by_us(member):
    """Tell our functions from inherited ones, and from those that `dataclass` generates."""
    if not inspect.isfunction(member):
        return False
    return Path(inspect.getfile(inspect.unwrap(member))).is_relative_to(Path(cv.__file__).parent)


def words_outside_examples(docstring):
    parts = doctest.DocTestParser().parse(docstring)
    prose = " ".join(part for part in parts if isinstance(part, str))
    return set(re.findall(r"\w+", prose))


def test_help_names_every_parameter():
    unnamed = {}
    for name, function in public_callables():
        parameters = inspect.signature(function).parameters.keys() - {"self"}
        missing = parameters - words_outside_examples(function.__doc__ or "")
        if missing:
            unnamed[name] = sorted(missing)
    assert unnamed == {}
