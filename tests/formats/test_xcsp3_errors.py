import re

import pytest

from hybrid_async import InputError
from hybrid_async.formats import xcsp3
from hybrid_async.formats.xcsp3 import scope, tree
from tests.formats.xcsp3_text import VARIABLES, group, instance, intension, tag

SYMBOLIC = VARIABLES + '<var id="s" type="symbolic"> a b </var>'
HOLED = '<array id="h" size="[2]"><domain for="h[0]"> 0 1 </domain></array>'
LAUGHS = '<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>\n' + instance("&b;")

CONSTRAINTS = [
    ("<allDistant> x[] </allDistant>", "the constraint <allDistant> is not supported"),
    (f"<or>{intension('z')}</or>", "the constraint <or> is not supported"),
    ('<intension type="soft"> z </intension>', "the attribute 'type' of <intension> is not supported"),
    (tag("sum", list=('offset="1"', "x[]"), condition="(eq,1)"), "'offset' of <list> is not supported"),
    (tag("sum", list="x[]", condition="(eq,1)", cost="y"), "<cost> is not supported here, in <sum>"),
    (tag("sum", list="x[]", condition="(eq,1)", condition_="(eq,2)"), "<condition> is not supported here"),
    (tag("extension", list="y z", supports="", conflicts=""), "<supports> is not supported here"),
    (tag("extension", 'type="hybrid-1"', list="y z", supports="(≠1,0)"), "'hybrid-1' are not supported"),
    (tag("extension", list="y z", supports="({1,2},0)"), "sets and intervals in tuples are not supported"),
    (tag("extension", list="y z", supports="(1,0)(1)(1,0,1)"), "the tuple '(1)' must have 2 values"),
    (tag("extension", list="y z", supports="(1,0)()"), "the tuple '()' must have 2 values"),
    (tag("extension", list="y z", supports="(1,0)(1,1"), "expected a tuple such as (1,2), not '(1,1'"),
    (tag("extension", list="y z", supports="(1 0,0)"), "expected an integer, not '1 0'"),
    (tag("extension", list="y z", supports="(1.0,0)"), "expected an integer, not '1.0'"),
    (tag("extension", list="y z", supports=f"({-(2**63)},0)"), "inside ±2^62"),
    (tag("sum", list="x[]"), "<sum> needs <condition>"),
    (tag("sum", list="x[]", coeffs="1 2", condition="(eq,1)"), "<list> has 4 items but <coeffs> has 2"),
    (tag("sum", list="x[]", condition="(near,1)"), "expected a condition such as (le,10), not a tuple"),
    (tag("sum", list="<b> x[] </b>", condition="(eq,1)"), "<b> is not supported here, in <list>"),
    ("<sum> y <list> x[] </list></sum>", "<sum> holds elements, not the text 'y'"),
    (tag("cumulative", origins="y", lengths="1", heights="1", condition="(ge,1)"), "'ge' is not supported"),
    (tag("element", list="x[]", index=('rank="middle"', "y"), value="1"), "rank='middle' is not supported"),
    (intension("eq(yy,1)"), "unknown variable 'yy'; did you mean 'y'?"),
    (intension("eq(x[4],1)"), "'x[4]' is out of range"),
    (intension("eq(x[-1],1)"), "'x[-1]' is out of range"),
    (intension("eq(x,1)"), "x is an array: it needs indices"),
    (intension("eq(x[0][0],1)"), "'x[0][0]' must have the form x[…]"),
    (intension("eq(sqrt(y),1)"), "the operator 'sqrt' is not supported"),
    (intension("eq(y,1.5)"), "expected an integer, not '1.5'"),
    (intension("eq(y,1_0)"), "expected an integer, not '1_0'"),
    (intension("eq(sub(y,1,2),1)"), "sub() takes 2 operands, not 3"),
    (intension("eq(y 1)"), "a comma is missing before '1'"),
    (intension("eq(y,,1)"), "a comma is out of place"),
    (intension("eq(y,1"), "')' is missing"),
    (intension("eq(y,1))"), "')' is out of place"),
    (intension("eq(y,1) eq(z,1)"), "<function> must hold one item, not 2"),
    (intension("eq(y,%0)"), "'%0' stands outside a template"),
    (group(intension("eq(%0,%1)"), "y"), "<args> has 1 items, but its template takes 2"),
    (group(intension("eq(%0,%1)"), "x[]"), "<args> has 4 items, but its template takes 2"),
    (tag("slide", list=('offset="0"', "x[]"), intension="eq(%0,1)"), "offset and collect must be positive"),
    (tag("slide", list="x[]", list_="y", intension="eq(%0,%1)"), "too short for its 4 constraints"),
    (intension("eq(y," + "9" * 5000 + ")"), "limit of 19 digits"),
    (intension(f"eq(y,{2**62})"), "inside ±2^62"),
    (intension(f"eq(y,mul({2**61},mul(4,z)))"), "inside ±2^62"),
    (intension("not(" * 10_001 + "z" + ")" * 10_001), "limit of 10,000 levels"),
    ("<block>" * 10_001, "limit of 10,000 levels"),
    (tag("sum", list="x[]", coeffs="1x99999999999", condition="(eq,1)"), "limit of 50,000,000 terms"),
    (tag("count", list="x[]", values="0..99999999999", condition="(eq,1)"), "limit of 50,000,000 terms"),
    (
        tag("slide", 'circular="true"', list=('collect="99999999"', "x[]"), allEqual="%..."),
        "50,000,000 terms",
    ),
    (group(intension(f"or({'%0,' * 9999}z)"), *["z"] * 9999), "limit of 50,000,000 terms"),
    (f'<block id="b">{intension("z")}</block><block as="b"/>', "as='b' is not supported"),
]

DECLARATIONS = [
    ('<var id="r" type="real"> [0,1] </var>', "variables of type 'real' are not supported"),
    ('<var id="v"> 0..+infinity </var>', "infinite bounds are not supported"),
    ('<var id="v"> 3..1 5 </var>', "the interval 3..1 is empty"),
    ('<var id="v"/>', "the domain of 'v' is empty"),
    ("<var> 1 </var>", "<var> needs an id"),
    ('<var id="v"> 1 </var><var id="v"> 1 </var>', "already has a variable named 'v'"),
    ('<var id="v" as="w"/>', "as='w' names no earlier element"),
    ('<array id="v" size="4"> 1 </array>', "<array> needs a size"),
    ('<array id="v" size="[2]" startIndex="1"> 1 </array>', "'startIndex' of <array> is not supported"),
    ('<array id="v" size="[2]"><domain for="v[] v[0]"> 1 </domain></array>', "a second domain"),
    ('<array id="v" size="[2]"><domain for="w[]"> 1 </domain></array>', "no part of the array v"),
    ('<array id="v" size="[100000][100000]"> 0 1 </array>', "limit of 5,000,000 variables"),
    (f'<array id="v" size="{"[1]" * 33}"> 0 1 </array>', "limit of 32 dimensions"),
]

DOCUMENTS = [
    *((instance(text), 4, cause) for text, cause in CONSTRAINTS),
    *((instance(variables=text), 2, cause) for text, cause in DECLARATIONS),
    (instance(intension("lt(s,b)"), SYMBOLIC), 4, "lt() needs integers, not symbols"),
    (instance(intension("eq(s,0)"), SYMBOLIC), 4, "eq() compares symbols with integers"),
    (instance("<allDifferent> s z </allDifferent>", SYMBOLIC), 4, "compares symbols with integers"),
    (instance(tag("element", list="x[]", index="y", value="s"), SYMBOLIC), 4, "symbols with integers"),
    (instance("", SYMBOLIC, "<minimize> s </minimize>"), 6, "<minimize> needs integers, not symbols"),
    (instance(intension("eq(h[1],0)"), HOLED), 4, "h[1] is undefined"),
    (instance("<circuit> h[] </circuit>", HOLED), 4, "not an undefined cell"),
    (instance(objectives="<minimize> y </minimize>\n<maximize> z </maximize>"), 7, "several objectives"),
    (instance(objectives='<minimize type="mean"> y z </minimize>'), 6, "type='mean' is not supported"),
    (instance().replace('"CSP"', '"WCSP"'), 1, "the type 'WCSP' is not supported"),
    (instance().replace("</instance>", "<quantification/></instance>"), 6, "<quantification> is not"),
    ("<instance><presentation/></instance>", 1, "such as XCSP 2, is not supported"),
    ("", 1, "not well-formed XML"),
    ("\n\n" + instance("<sum>"), 7, "not well-formed XML: mismatched tag, inside <sum>"),
    (instance("<sum>\n<list> y </list>\n<condition> (eq,w) </condition></sum>"), 6, "unknown variable 'w'"),
    (instance(f"<group>{intension('eq(%0,1)')}\n<args> y </args>\n<args> w </args></group>"), 6, "'w'"),
    (LAUGHS, 1, "entities are not supported"),
]


@pytest.mark.parametrize(("text", "line", "cause"), DOCUMENTS, ids=[cause for *_, cause in DOCUMENTS])
def test_a_fault_is_named_with_its_file_and_line(write, text, line, cause):
    path = write("bad.xml", text)
    with pytest.raises(InputError, match=f"^{re.escape(str(path))}:{line}: .*{re.escape(cause)}"):
        xcsp3.read(path, {})


def test_repeated_compact_lists_count_against_the_limit_on_terms(write, monkeypatch):
    monkeypatch.setattr(scope, "MAX_TERMS", 100)
    with pytest.raises(InputError, match="limit of 100 terms"):
        xcsp3.read(write("a.xml", instance(f"<allEqual> {'x[] ' * 30} </allEqual>")), {})


def test_the_limit_on_tags(write, monkeypatch):
    monkeypatch.setattr(tree, "MAX_TAGS", 100)
    with pytest.raises(InputError, match="limit of 100 XML tags"):
        xcsp3.read(write("a.xml", instance("<block/>" * 100)), {})


def test_the_limit_on_the_length_of_a_comment(write):
    with pytest.raises(InputError, match=":4: a tag or comment passes the limit of 10,000,000 characters"):
        xcsp3.read(write("a.xml", instance(f"<!--{'-a' * 15_000_000}-->")), {})


def test_there_are_no_parameters(write):
    with pytest.raises(InputError, match="unknown parameter 'n'"):
        xcsp3.read(write("a.xml", instance()), {"n": 3})
