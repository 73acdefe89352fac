"""Score the advice on simulated zones, and print a Markdown table."""

import argparse

from benchmarks.decisions.scoring import score


def share(part, whole):
    return f"{100 * part / whole:.1f} %" if whole else "–"


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.decisions", description=__doc__)
    parser.add_argument("--zones", type=int, default=1200)
    parser.add_argument("--seed", type=int, default=300_000, help="of the first zone")
    options = parser.parse_args()
    print(
        "| Zones | Recommended | Of those, truly pay | Unsafe | To verify | Value held |"
        + "\n|"
        + " --- |" * 6
    )
    for kind, sums in score(range(options.seed, options.seed + options.zones)).items():
        cells = (
            sums["recommended"],
            share(sums["pays"], sums["recommended"]),
            sums["unsafe"],
            sums["verify"],
        )
        print(
            f"| {kind.capitalize()} ({sums['zones']})",
            *cells,
            share(sums["held"], sums["on_offer"]),
            sep=" | ",
            end=" |\n",
        )


if __name__ == "__main__":
    main()
