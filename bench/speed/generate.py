"""Made-up spectra and rules. The same arguments always give the same text."""

import math
from pathlib import Path
from random import Random
from typing import NamedTuple

from .measure import Bench

WIDTHS = ("sharp", "average", "broad")


class Peak(NamedTuple):
    position: int
    intensity: int
    width: str


def peaks(seed: int, count: int = 30) -> list[Peak]:
    random = Random(seed)
    positions = sorted(random.sample(range(600, 3700), count), reverse=True)
    return [Peak(position, random.randint(1, 10), random.choices(WIDTHS, (5, 4, 1))[0]) for position in positions]


def peak_files(bench: Bench, files: int, count: int = 30) -> list[Path]:
    """One file for each seed from 0."""

    def text(seed: int) -> str:
        return "position,intensity,width\n" + "".join(f"{p},{i},{w}\n" for p, i, w in peaks(seed, count))

    return [bench.write(f"peaks-{count}-{seed}.csv", text(seed)) for seed in range(files)]


def jcamp(seed: int, points: int = 3601) -> str:
    """An absorbance curve of 30 bands."""
    bands = [(p, (i / 10) ** 2, (8, 20, 60)[WIDTHS.index(w)]) for p, i, w in peaks(seed)]
    xs = [400 + 3600 * point / (points - 1) for point in range(points)]
    ys = [sum(height * math.exp(-(((x - centre) / width) ** 2)) for centre, height, width in bands) for x in xs]
    lines = (f"{xs[at]:.4f} " + " ".join(f"{y + 0.01:.4f}" for y in ys[at : at + 5]) for at in range(0, points, 5))
    return (
        "##TITLE=made up\n##JCAMP-DX=4.24\n##DATA TYPE=INFRARED SPECTRUM\n##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n"
        f"##XFACTOR=1\n##YFACTOR=1\n##FIRSTX=400\n##LASTX=4000\n##NPOINTS={points}\n##XYDATA=(X++(Y..Y))\n"
        + "\n".join(lines)
        + "\n##END=\n"
    )


def classic_rules(lines: int) -> str:
    """78 nested trees in the paper's language and layout, of `lines` lines together."""
    random = Random(lines)

    def question() -> str:
        low = random.randrange(600, 3500)
        kind = f"INTENSITY {random.randint(1, 7)} TO 10 SHARP TO {random.choice(('AVERAGE', 'BROAD'))}"
        return f"IF ANY {kind} PEAKS ARE IN RANGE {low + random.randrange(20, 200)} TO {low}"

    def block(group: str) -> list[str]:
        return [
            f"  {question()}",
            "  THEN BEGIN",
            f"    ADD 0.0{random.randint(1, 9)} TO {group}",
            f"    {question()}",
            f"    THEN SET {group}-SUBTYPE TO {group}",
            "  DONE",
            "  ELSE BEGIN",
            f"    IF {random.choice(('SPECTRUM RUN IN OIL', 'ANY N REMAIN', f'{group} GREATER THAN 0.5'))}",
            f"    THEN MULT {group} BY 0.9",
            "  DONE",
        ]

    text = []
    for tree in range(1, 79):
        group = f"GROUP-{tree}"
        text += [f"{group} C 1 O 1 {tree * 100}", f"  SET {group} TO 0.1"]
        while len(text) + 11 < lines * tree // 78:
            text += block(group)
        text.append("END")
    text += ["$ Comments make up the length."] * (lines - len(text) - 1)
    return "\n".join([*text, "COMPLETE\n"])
