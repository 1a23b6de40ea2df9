"""Cover every shift within the rules on rest, and grant as many of the nurses' requests as possible."""

from enum import IntEnum
from random import Random

from hybrid_async import Model
from hybrid_async.problems import between, require_at_least

Shift = IntEnum("Shift", ["Off", "Early", "Late", "Night"], start=0)  # the dashboard shows these names
OFF, EARLY, LATE, NIGHT = range(4)
COVER = {"early": (EARLY, 0.3), "late": (LATE, 0.25), "night": (NIGHT, 0.15)}  # the share of the nurses
LONGEST_RUN = 5  # of working days
SPLIT_WEEKEND, LONE_DAY = 4, 2  # what each costs


def requests(nurses: int, days: int, seed: int) -> tuple[list[list[int]], list[list[int]]]:
    """By nurse and day: the shift that is asked for, which is most often OFF; and how much it matters, if at all."""
    chance = Random(seed)
    wishes = [[max(OFF, between(chance, -2, NIGHT)) for _ in range(days)] for _ in range(nurses)]
    return wishes, [[max(0, between(chance, -4, 5)) for _ in range(days)] for _ in range(nurses)]


def build(nurses: int = 14, days: int = 14, seed: int = 1) -> Model:
    require_at_least(1, nurses=nurses, days=days)
    wishes, weights = requests(nurses, days, seed)

    model = Model()
    shift = model.int_vars("shift", (nurses, days), Shift)
    works = shift != OFF
    for name, (kind, share) in COVER.items():
        model.add((shift == kind).sum(axis=0) >= round(nurses * share), name=f"{name} cover")
    model.add(works.sum(axis=1) >= days // 2, name="fewest shifts")
    model.add(works.sum(axis=1) <= days - days // 4, name="most shifts")
    model.add((shift == NIGHT).sum(axis=1) <= days // 4 + 1, name="most nights")
    today, tomorrow = shift[:, :-1], shift[:, 1:]
    for kind in (EARLY, LATE):
        model.add((tomorrow == kind).implies(today <= kind), name=f"rest before shift {kind}")
    runs = [works[:, day : day + LONGEST_RUN + 1].sum(axis=1) for day in range(days - LONGEST_RUN)]
    model.add([run <= LONGEST_RUN for run in runs], name="longest run")

    model.add(shift == wishes, weight=weights, name="request")
    model.add(works[:, 5:-1:7] == works[:, 6::7], weight=SPLIT_WEEKEND, name="whole weekend")
    model.add(works[:, 1:-1].implies(works[:, :-2] | works[:, 2:]), weight=LONE_DAY, name="no lone day")
    return model
