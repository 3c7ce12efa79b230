"""The gallery's models from papers, books and other tools, beside the figures of their sources.

Run it to write the table in docs/published.md.
"""

import math
from pathlib import Path

from helpers import bundled, results
from nextevent.wording import rounded_text

PAGE = Path(__file__).parent.parent / "docs/published.md"
# The 95% half-width of each figure that a model expects, in the order of its scenarios. The first measure is shown.
PUBLISHED = {
    "appointments": {"clinic_mean_wait": 0.81},
    "clot_retrieval": {"retrieval_mean_time": (1.50, 1.07)},
    "gas_station": {"away_mean_time": 0.17, "tank_mean_on_hand": 0.12, "pumps_mean_busy": 0.0011},
    "machine_shop": {"wait_for_repairman": 0, "parts_a_machine": 0, "machines_availability": 0},
    "multi_skill": {"agents_service_level": 0.008, "agents_count": 27, "group_1_utilisation": 0.004},
    "orthopaedic": {"lost_slots": (2.1, 1.5), "midnight_occupancy": (0.0018, 0.0033)},
    "ss_simopt": {"daily_cost": (2.2, 1.3, 1.8)},
    "stroke": {"acute_delay": 0, "rehab_delay": 0, "acute_mean_present": 0, "rehab_mean_present": 0},
    "tanker_port": {
        "berth_mean_wait": 0.30,
        **{f"in_port_mean_time_of[{kind}]": 0.30 for kind in ("small", "medium", "large", "contract")},
        "berths_mean_busy": 0.0016,
        "tug_utilisation": 0.0001,
    },
    "test_repair": {
        "exit_mean_time": 14.262,
        "done_in_time": 0.028,
        "diagnosis_mean_wait": 2.043,
        "test_1_mean_wait": 4.736,
        "test_2_mean_wait": 3.062,
        "test_3_mean_wait": 5.176,
        "repair_mean_wait": 2.273,
    },
    "test_repair_porters": {"porters_utilisation": 0.001, "porters_share_empty": 0.0005, "exit_mean_time": 5.965},
    "test_repair_shared_workers": {
        "exit_mean_time": 25.74,
        **{f"{pool}_utilisation": 0.01 for pool in ("diagnosers", "tester_1", "tester_2", "tester_3", "repairers")},
    },
    "tie_dye": {
        "exit_mean_time": 0.35,
        "orders_in_hand": 0.014,
        "dyeing_mean_wait": 0.34,
        "dyeing_utilisation": 0.004,
        "paperwork_mean_wait": 0.031,
        "packing_mean_wait": 0.020,
        "packer_utilisation": 0.002,
    },
    "treatment_centre": {
        "registration_mean_wait": 1.4,
        "triage_mean_wait": 1.1,
        "stabilising_mean_wait": 4.8,
        "trauma_cubicle_mean_wait": 0.8,
        "examination_mean_wait": 0.5,
        "minor_cubicle_mean_wait": 1.6,
        "door_count": 1.0,
        "exit_count": 0.5,
    },
    "two_echelon": {
        "warehouse_fill_rate": 0.0005,
        "warehouse_share_served": 0.0005,
        "warehouse_mean_on_hand": 0.005,
        "warehouse_mean_backlog": 0.0012,
        **{f"shop_{k}_mean_on_hand": 0.003 for k in range(1, 5)},
        **{f"shop_{k}_share_served": 0.0004 for k in range(1, 5)},
    },
}


def compared(name, found):
    """Each figure that the model expects: its label, our measure, the source's half-width, and the gap in errors."""
    scenarios = found["scenarios"]
    expecting = {label for label, measure in scenarios[0]["measures"].items() if measure["expect"] is not None}
    assert expecting == PUBLISHED[name].keys()
    for label, widths in PUBLISHED[name].items():
        for scenario, width in zip(scenarios, widths if isinstance(widths, tuple) else (widths,), strict=True):
            ours = scenario["measures"][label]
            yield label, ours, width, abs(ours["mean"] - ours["expect"]) / (math.hypot(ours["half_width"], width) / 2)


def row(name):
    found = list(compared(name, results(bundled(name))))
    label, ours, width, _ = found[0]
    source = f"{ours['expect']:g} ± {width:g}" if width else f"{ours['expect']:g}, exact"
    estimate = f"{ours['mean']:.4g} ± {rounded_text(float(format(ours['half_width'], '.2g')))}"
    cells = (
        f"[`{name}`](../models/published/{name}.yaml)",
        len(bundled(name).splitlines()),
        f"`{label}`",
        source,
        estimate,
    )
    return f"| {' | '.join(map(str, cells))} | {len(found)} | {max(gap for *_, gap in found):.1f} |\n"


if __name__ == "__main__":
    heading, rule, _ = PAGE.read_text(encoding="utf-8").partition("|---|\n")
    PAGE.write_text(heading + rule + "".join(map(row, PUBLISHED)), encoding="utf-8")
