"""Where the constraints of FlatZinc, MiniZinc and DIMACS files came from."""

from hybrid_async import load
from hybrid_async.formats.minizinc.marks import Marks
from tests.formats.minizinc.support import needs_minizinc

XY = "var 1..5: x :: output_var; var 1..5: y :: output_var;\n"


def origins(model):
    return {repr(each.condition): each.origin and tuple(each.origin) for each in model._constraints}


def test_a_clause_is_where_it_starts(write):
    path = write("f.cnf", "p cnf 2 3\n1\nc between\n2 0 -1 0\n\n0\n")
    assert [each.origin for each in load(path)._constraints] == [
        (None, str(path), line) for line in (2, 4, 6)
    ]


def test_flatzinc_gives_its_own_lines_and_the_names_of_its_annotations(write):
    path = write(
        "a.fzn",
        XY
        + """var 0..9: p :: var_is_introduced;
        constraint int_ne(x, y);
        constraint int_le(x, 4) :: "a \\"low\\" x";
        constraint int_ne(p, 4) :: mzn_constraint_name("product");
        constraint int_ne(y, 2) :: mzn_constraint_name("product");
        constraint int_times(x, y, p);
        solve satisfy;""",
    )
    assert origins(load(path)) == {
        "x != y": (None, str(path), 3),
        "x <= 4": ('a "low" x', str(path), 4),
        **dict.fromkeys(["x * y != 4", "y != 2", "x * y <= 9"], ("product", str(path), 5)),
    }


def test_a_path_leads_to_the_item_and_shares_its_name(write):
    first, second = '"m.mzn|7|3|8|9|ca|forall;std/a.mzn|2|1|2|5|ca|f;"', '"m.mzn|9|1|9|5|bin|x;"'
    text = f"""{XY}constraint int_ne(x, 1) :: mzn_path({first});
        constraint int_ne(x, 2) :: mzn_constraint_name("apart") :: mzn_path({first.replace("|2|", "|3|")});
        constraint int_ne(x, 3) :: mzn_path({second}) :: mzn_expression_name("a part");
        constraint int_ne(x, 4) :: mzn_path({second});
        solve satisfy;"""
    found = list(origins(load(write("a.fzn", text))).values())
    assert found == [("apart", "m.mzn", 7)] * 2 + [(None, "m.mzn", 9)] * 2


@needs_minizinc
def test_minizinc_gives_the_line_of_the_item_in_the_users_own_file(write):
    rules = write("rules.mzn", "predicate far(var int: a, var int: b) = a + 2 < b;\nconstraint x != z;\n")
    path = write(
        "m.mzn",
        """include "globals.mzn"; include "rules.mzn"; var 1..9: x; var 1..9: y; var 1..9: z;
        constraint :: "two \\(1 + 1)"
            all_different([x, y, z]) /\\ far(x, y);
        constraint x * z >= 4;  % constraint
        constraint (y != z) :: "inner";
        constraint let { var 0..20: p = y * z; constraint p != 7 } in p != 8;
        """,
    )
    found = origins(load(path))
    assert found.pop("x != z") == (None, str(rules), 2)
    assert found.pop("y != z") == ("inner", str(path), 5)
    assert found.pop("all_different(x, y, z)") == found.pop("x <= y + -3") == ("two 2", str(path), 2)
    assert {origin for text, origin in found.items() if "x" in text} == {(None, str(path), 4)}
    in_let = {origin for text, origin in found.items() if "x" not in text}
    assert in_let in ({(None, str(path), 6)}, {None})  # MiniZinc 2.10 drops the name of a `let`


def test_only_items_are_marked():
    source = """string: s = "constraint ("; /* constraint { */ int: 'constraint';
        constraint let { constraint a } in b; constraint /* c */ :: "n" d;"""
    marked = source.replace("constraint let", 'constraint :: "#0#"  let').replace('"n"', '"#1#n"')
    assert Marks().added(source, "m.mzn") == marked
