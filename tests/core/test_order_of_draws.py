"""No expression of the core draws random numbers in an order that C leaves to the compiler."""

import pytest
from Cython.Compiler import ExprNodes, Nodes
from Cython.Compiler.TreeFragment import parse_from_strings

from ..support.paths import ROOT

# These work out one operand before the next.
IN_ORDER = (ExprNodes.BoolBinopNode, ExprNodes.CondExprNode)
ASSIGNMENTS = (Nodes.SingleAssignmentNode, Nodes.InPlaceAssignmentNode)


def children(node):
    for attribute in node.child_attrs:
        found = getattr(node, attribute, None)
        for child in found if isinstance(found, list) else [found]:
            if isinstance(child, Nodes.Node):
                yield child


def walk(node):
    yield node
    for child in children(node):
        yield from walk(child)


def called_in(node):
    """A method's name begins with a dot."""
    return {
        f".{call.function.attribute}" if call.function.is_attribute else call.function.name
        for call in walk(node)
        if isinstance(call, ExprNodes.CallNode)
        and (call.function.is_attribute or call.function.is_name)
    }


def definitions(node, prefix=""):
    if isinstance(node, Nodes.CFuncDefNode):
        yield prefix + node.declarator.declared_name(), called_in(node.body)
    for child in children(node):
        yield from definitions(child, "." if isinstance(node, Nodes.CClassDefNode) else prefix)


def functions_that_draw(trees):
    """By name alone, so a method counts if any of that name draws."""
    bodies = [definition for tree in trees for definition in definitions(tree)]
    drawing = {"random_bits"}
    while more := {name for name, called in bodies if called & drawing} - drawing:
        drawing |= more
    return drawing


def unordered_draws(sources):
    trees = {
        name: parse_from_strings("core", text, level="module_pxd" if name.endswith("pxd") else None)
        for name, text in sources.items()
    }
    drawing = functions_that_draw(trees.values())
    return [
        f"{name}:{node.pos[1]}"
        for name, tree in trees.items()
        for node in walk(tree)
        if isinstance(node, (ExprNodes.ExprNode, *ASSIGNMENTS)) and not isinstance(node, IN_ORDER)
        if sum(bool(called_in(child) & drawing) for child in children(node)) > 1
    ]


def test_the_core_draws_in_one_order_with_every_compiler():
    paths = sorted((ROOT / "vrptw" / "_core").rglob("*.p[yx][xd]"))
    sources = {str(path.relative_to(ROOT)): path.read_text(encoding="utf-8") for path in paths}
    assert "cdef inline uint64_t random_bits(" in "".join(sources.values())
    assert unordered_draws(sources) == []


@pytest.mark.parametrize(
    ("statement", "is_unordered"),
    [
        ("use(pick(), dice.roll())", True),
        ("use(pick(), roll())", False),
        ("total = 1 + pick() - 2 * pick()", True),
        ("items[pick()] = pick()", True),
        ("use(1 if ready else pick(), second=pick())", True),
        ("use(use(pick()), 1)", False),
        ("use(pick() and pick())", False),
        ("use(pick() if pick() else pick())", False),
    ],
)
def test_two_draws_are_found_wherever_their_order_is_open(statement, is_unordered):
    sources = {
        "draws.pxd": "cdef inline int pick():\n    return random_bits()\n",
        "dice.pyx": "cdef class Dice:\n    cdef int roll(self):\n        return pick()\n",
        "step.pyx": f"cdef void step():\n    {statement}\n",
    }
    assert unordered_draws(sources) == ["step.pyx:2"] * is_unordered
