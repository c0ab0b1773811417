#!/usr/bin/env python3
"""Writes docs/claims.md: claims-table.py PROGRAM FOLDER

PROGRAM, a built ridepricing, runs every ready study that has claims. The results are kept in FOLDER, and a study
whose results are already there is not run again.
"""
import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parent.parent
VERDICTS = ("holds", "does-not-hold", "inconclusive")
INTRODUCTION = """# Published claims beside our results

Every ready study that has claims, run at its full size on synthetic demand by `build/claims-table.py`. Figures are means
over seeds, ± their 95 % interval. [Experiment files](experiments.md#claims) explains the verdicts, and each market's
page discusses them. A learner's numbers depend on the processor's rounding, so a verdict near its edge may differ on
another machine.

A *calibration* claim was used to fit the model, so its holding confirms nothing, and one marked *ours* is no paper's."""


def results_of(study: str, program: str, folder: Path) -> dict:
    kept = folder / f"{study.replace('/', '_')}.json"
    if not kept.exists():
        kept.write_bytes(subprocess.run([program, "run", study, "--json"], check=True, stdout=subprocess.PIPE).stdout)
    results = json.loads(kept.read_text(encoding="utf-8"))
    if results["failures"]:
        sys.exit(f"{kept}: some runs failed")
    return results


def row(*cells: str) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def claim_row(claim: dict) -> str:
    text = claim["text"] + (f" ({claim['source']})" if claim["source"] else "")
    verdict = claim["verdict"].replace("-", " ") + (" (calibration)" if claim["calibration"] else "")
    return row(text, claim["published"], claim["measured"], verdict)


def tally(studies: dict[str, dict]) -> str:
    claims = [claim for results in studies.values() for claim in results["claims"]]
    counts = Counter(claim["verdict"] for claim in claims if not claim["calibration"] and claim["source"] != "ours")
    holding, failing, inconclusive = (counts[verdict] for verdict in VERDICTS)
    return f"Of the {counts.total()} rows that are neither, **{holding} hold, {failing} do not, and {inconclusive} are inconclusive**."


def main(program: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    files = [path for path in sorted(ROOT.glob("experiments/*/*.yaml")) if "\nclaims:" in path.read_text(encoding="utf-8")]
    studies = {study: results_of(study, program, folder) for study in (f"{path.parent.name}/{path.stem}" for path in files)}
    lines = [INTRODUCTION, tally(studies), "", row("claim", "published", "ours", "verdict"), "|---|---|---|---|"]
    for study, results in studies.items():
        lines.append(row(f"**[{study}](../experiments/{study}.yaml)**, {len(results['seeds'])} seeds", "", "", ""))
        lines.extend(map(claim_row, results["claims"]))
    (ROOT / "docs" / "claims.md").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
