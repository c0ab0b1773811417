#!/usr/bin/env python3
"""Writes docs/claims.md: claims-table.py PROGRAM FOLDER

PROGRAM, a built ridepricing, runs every ready study that has claims, and again with --published where the study says how.
The results are kept in FOLDER, and a study whose results are already there is not run again.
"""

import json
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent
VERDICTS = ("holds", "does-not-hold", "inconclusive")
PAPERS = {
    "competition": "Sun et al.",
    "subsidy": "Zhu, Ke and Wang",
    "surge": "Shi, Cao and Luo",
    "mixed-fleet": "Xie, Liu and Chen",
    "pooling": "Guan, Annaswamy and Tseng",
    "city": "Empirical studies",
}
INTRODUCTION = """# Published claims beside our results

Each claim is judged on **the paper's own learner** (`variant: published`), with our improved one beside it. All demand here is
synthetic, and no paper's data is ours, so a claim that does not hold here may hold there. Where a paper's schedule takes hours the
studies train for less: each market's page gives both schedules, and discusses the verdicts.
"""
METHOD = """
The counts leave out *calibration*, which follows from a setting that we fitted and so confirms nothing, and claims of *ours*.
A claim that several studies make stands once. A study with no learner from a paper has one verdict, which counts in both columns.

Figures are means over seeds, ± their 95 % interval, and semicolons part the cells that a claim covers.
[Experiment files](experiments.md#claims) explains the verdicts. A learner's numbers depend on the processor's rounding, so a verdict
near its edge may differ on another machine. `ridepricing run STUDY --published` gives the first column and `ridepricing run STUDY`
the second, and `build/claims-table.py` writes this page from them."""

Json = dict[str, Any]


@dataclass(frozen=True)
class Row:
    """One claim, as each variant's run judged it."""

    study: str
    improved: Json
    published: Json | None

    @property
    def judged(self) -> Json:
        return self.published or self.improved

    @property
    def kind(self) -> str:
        if self.improved["source"] == "ours":
            return "Ours"
        return "Calibration" if self.improved["calibration"] else "Claims"


def claims_of(study: str, program: str, folder: Path, published: bool) -> list[Json]:
    kept = folder / f"{study.replace('/', '_')}{'.published' if published else ''}.json"
    if not kept.exists():
        command = [program, "run", study, "--json", *(["--published"] if published else [])]
        kept.write_bytes(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    results = json.loads(kept.read_text(encoding="utf-8"))
    if results["failures"]:
        sys.exit(f"{kept}: some runs failed")
    return [claim | {"seeds": len(results["seeds"])} for claim in results["claims"]]


def rows_of(file: Path, program: str, folder: Path) -> list[Row]:
    study, text = f"{file.parent.name}/{file.stem}", file.read_text(encoding="utf-8")
    if "\nclaims:" not in text or text.count("repeats: true") == text.count("- text:"):
        return []
    improved = claims_of(study, program, folder, published=False)
    twins = claims_of(study, program, folder, published=True) if "\npublished:" in text else [None] * len(improved)
    return [Row(study, own, twin) for own, twin in zip(improved, twins, strict=True) if not own["repeats"]]


def line(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def tally(claims: list[Json]) -> str:
    counts = Counter(claim["verdict"] for claim in claims)
    return " / ".join(str(counts[verdict]) for verdict in VERDICTS)


def summary(markets: dict[str, list[Row]]) -> list[str]:
    lines = [line("paper", "claims", "as published: hold / do not / inconclusive", "improved", "calibration", "ours"), "|---" * 6 + "|"]
    named = {f"[{PAPERS[market]}](#{market})": rows for market, rows in markets.items()}
    for name, rows in (named | {"**All**": [row for rows in markets.values() for row in rows]}).items():
        kinds = Counter(row.kind for row in rows)
        counted = [row for row in rows if row.kind == "Claims"]
        verdicts = tally([row.judged for row in counted]), tally([row.improved for row in counted])
        lines.append(line(name, str(len(counted)), *verdicts, str(kinds["Calibration"]), str(kinds["Ours"])))
    return lines


def outcome(claim: Json) -> str:
    return f"**{claim['verdict'].replace('-', ' ')}**: {claim['measured']}"


def heading(row: Row, has_variants: bool) -> str:
    link = f"*[{row.study}](../experiments/{row.study}.yaml)*"
    seeds = [f"*{claim['seeds']} seeds*" if claim else "" for claim in (row.judged, row.published and row.improved)]
    return line(link, "", *seeds[: 1 + has_variants])


def table(rows: list[Row]) -> list[str]:
    has_variants = any(row.published for row in rows)
    columns = ["claim", "the test", *(["as published", "improved"] if has_variants else ["measured"])]
    lines = [line(*columns), "|---" * len(columns) + "|"]
    for before, row in zip([None, *rows], rows, strict=False):
        if before is None or before.study != row.study:
            lines.append(heading(row, has_variants))
        claim = row.improved
        source = f" ({claim['source']})" if claim["source"] not in (None, "ours") else ""
        outcomes = [outcome(row.judged), outcome(claim) if row.published else "the same run"]
        lines.append(line(claim["text"] + source, claim["published"], *outcomes[: 1 + has_variants]))
    return lines


def section(market: str, rows: list[Row]) -> list[str]:
    page = "city-studies" if market == "city" else market
    lines = ["", f"## {market}", "", f"{PAPERS[market]}; see [the market's page](markets/{page}.md)."]
    for kind in ("Claims", "Calibration", "Ours"):
        if of_kind := [row for row in rows if row.kind == kind]:
            lines += ["", *([] if kind == "Claims" else [f"### {kind}", ""]), *table(of_kind)]
    return lines


def main(program: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    files = {market: sorted(ROOT.glob(f"experiments/{market}/*.yaml")) for market in PAPERS}
    markets = {market: [row for file in files[market] for row in rows_of(file, program, folder)] for market in PAPERS}
    lines = [INTRODUCTION, *summary(markets), METHOD]
    for market, rows in markets.items():
        lines += section(market, rows)
    (ROOT / "docs" / "claims.md").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
