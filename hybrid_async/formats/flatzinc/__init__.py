"""FlatZinc models over integers and Booleans."""

from collections.abc import Mapping
from pathlib import Path

from hybrid_async.collector import collector_paused
from hybrid_async.formats.flatzinc.origins import in_file
from hybrid_async.formats.flatzinc.output import FlatModel
from hybrid_async.formats.flatzinc.parser import parse
from hybrid_async.formats.flatzinc.program import FlatZincError
from hybrid_async.formats.flatzinc.translation import translate
from hybrid_async.formats.text import check_parameters, error_at, plain_name, utf8_lines


@collector_paused()
def read(path: Path, parameters: Mapping[str, object]) -> FlatModel:
    check_parameters(parameters, ())
    try:
        with utf8_lines(path) as chunks:
            program = parse(chunks)
        model = FlatModel(plain_name(path).stem, program.outputs)
        translate(program, model, in_file(path))
    except FlatZincError as error:
        raise error_at(path, error.line, error) from None
    return model
