"""Makes docs/dashboard.svg from a real run: `make screenshot`."""

import asyncio
import re
from pathlib import Path

from hybrid_async import load
from hybrid_async.tui.app import Dashboard
from hybrid_async.tui.live import Job, LiveRun

PROBLEM, PARAMETERS = "flexible-job-shop", {"jobs": 14, "steps": 8, "machines": 8}
SECONDS = 8
BRAILLE_RUN = r'<text class="([^"]+)" x="([^"]+)" y="([^"]+)" textLength="([^"]+)"[^>]*>([⠀-⣿]+)</text>'
FONTS = "'DejaVu Sans Mono', Menlo, Consolas"


async def main() -> None:
    live = LiveRun(Job(load(PROBLEM, **PARAMETERS), PROBLEM, PARAMETERS, {"workers": 2}))
    app = Dashboard(live)
    async with app.run_test(size=(150, 46)):
        await asyncio.sleep(SECONDS)
        picture = app.export_screenshot(simplify=True)
        await live.close()
    Path(__file__).with_name("dashboard.svg").write_text(portable(picture), "utf-8")


def portable(svg: str) -> str:
    """For viewers that load no fonts, and whose braille is wider than their letters."""

    def one_by_one(run: re.Match[str]) -> str:
        kind, x, y, length, text = run.groups()
        places = (float(x) + place * float(length) / len(text) for place in range(len(text)))
        marks = (f'<text x="{at:.0f}">{mark}</text>' for at, mark in zip(places, text, strict=True))
        return f'<g class="{kind}" transform="translate(0 {y})">{"".join(marks)}</g>'

    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL).replace("Fira Code", FONTS)
    svg = re.sub(BRAILLE_RUN, one_by_one, svg)
    return svg.replace("<svg ", '<svg xml:space="preserve" ', 1)


asyncio.run(main())
