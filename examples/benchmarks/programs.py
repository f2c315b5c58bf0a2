"""Two whole programs, each written for cayleyviz, clifford and kingdon."""

from benchmarks import conformal, rigid_body
from benchmarks.elements import assert_same_element
from benchmarks.kingdon_forms import forms
from benchmarks.rivals import Rival, race_from_cold
from benchmarks.tables import duration, figure, print_row, start_table
from benchmarks.timing import forked_process


def run(settings):
    race_program(settings, "A rigid body, 300 time steps", rigid_body, settings.size(300))
    race_program(settings, "Conformal meets and joins, 100 scenes", conformal, settings.size(100))


def race_program(settings, title, program, size):
    rivals = [
        Rival("cayleyviz", program.with_cayleyviz, (size,)),
        Rival("`clifford`", program.with_clifford, (size,)),
    ]
    for form in forms(None, "recorded", "symbolic"):
        name = f"`kingdon`, {form}"
        rivals.append(Rival(name, program.with_kingdon, (size, form)))
    results = race_from_cold(settings, rivals, first_calls=1, start_process=forked_process)
    ours = results.pop("cayleyviz")

    start_table(title, ["Package", "First run", "Our speed-up", "Warm run", "Our speed-up"])
    print_row("cayleyviz", duration(ours.first_calls), "", duration(ours.warm), "")
    for name, theirs in results.items():
        assert_same_element(ours.answer, theirs.answer, f"{title}, {name}")
        print_row(
            name,
            duration(theirs.first_calls),
            figure(theirs.first_calls / ours.first_calls),
            duration(theirs.warm),
            figure(theirs.warm / ours.warm),
        )
