"""Short ways to declare a device, and seeded random ones."""

import math
import random

from rfexposure.calculation import evaluate, parse_declaration

CFR, V06, ISSUE_5, ISSUE_6 = "fcc-1.1307", "fcc-kdb447498-v06", "ised-rss102-5", "ised-rss102-6"
ALL_STANDARDS = (CFR, V06, ISSUE_5, ISSUE_6)
EU, UK = "eu-red", "uk-rer"
FIRST_WORLD_SEED = 10_000
"""From this seed on, a random device may be European, and have dishes, pulses and scanning beams."""

_EDGES_MHZ = (0.1, 0.3, 1.34, 3, 10, 20, 30, 48, 100, 300, 450, 835, 1500, 1900, 2450, 3500, 5800, 6000, 7000, 30_000)
_DISTANCES_MM = (0, 3, 5, 7.4, 12.5, 25, 49.6, 50, 50.4, 50.5, 51, 120, 199.6, 200, 250, 400, 401, 1000, 5000)


def mode(frequency_mhz=2450, **keys):
    return {"name": "Mode", "frequency_mhz": frequency_mhz, **keys}


def device(standard, distance_mm, *modes, condition=None, **keys):
    """Each mode is a radio of its own, named A, B and so on; several transmit together."""
    names = "ABCDEFGH"[: len(modes)]
    return {
        "eut": {"name": "Device"},
        "standards": [standard],
        "conditions": [{"name": "Use", "distance_mm": distance_mm, **(condition or {})}],
        "radios": [{"name": name, "modes": [one]} for name, one in zip(names, modes, strict=True)],
        "simultaneous": [list(names)] if len(modes) > 1 else [],
        **keys,
    }


def judge(data, **options):
    return evaluate(parse_declaration(data), **options)


def assess(data):
    return judge(data).assessments[0]


def row(standard, distance_mm, one_mode, **keys):
    return assess(device(standard, distance_mm, one_mode, **keys)).rows[0]


def group(standard, distance_mm, *modes, **keys):
    return assess(device(standard, distance_mm, *modes, **keys)).simultaneous[0]


def by_method(items):
    return {item.method: item for item in items}


def codes(data):
    return {finding.code for finding in judge(data).findings}


def random_band(rng):
    low = rng.choice(
        (rng.choice(_EDGES_MHZ), 10 ** rng.uniform(-1.5, 4.7), rng.uniform(300, 6000), rng.uniform(80, 1600))
    )
    return [low, low * rng.choice((1, 1, 1.03, 1.3, 3))]


def random_mode(rng, name, distance_mm, measured):
    typical_dbm = 15 * math.log10(max(distance_mm, 5)) - 8
    keys = {"name": name, "frequency_mhz": random_band(rng), "conducted_dbm": typical_dbm + rng.uniform(-15, 8)}
    optional = (
        (0.9, "gain_dbi", rng.uniform(-6, 10)),
        (0.5, "tolerance_db", rng.uniform(0, 2)),
        (0.3, "cable_loss_db", rng.uniform(0, 3)),
        (0.3, "duty_cycle_percent", rng.uniform(5, 100)),
        (0.1, "eirp_dbm", typical_dbm + rng.uniform(-10, 5)),
        (0.3 * measured, "measured_sar_w_kg", rng.uniform(0, 2)),
        (0.2 * measured, "measured_pd_w_m2", rng.uniform(0, 12)),
        (0.3 * measured, "measured_e_v_m", rng.uniform(0, 50)),
        (0.3 * measured, "measured_h_a_m", rng.uniform(0, 0.12)),
    )
    keys |= {key: value for chance, key, value in optional if rng.random() < chance}
    if keys["frequency_mhz"][0] < 10 and rng.random() < 0.7:
        keys |= {"coil_turns": 10, "coil_current_a": rng.uniform(0.1, 3), "coil_size_mm": rng.choice((40, 100, 101))}
    return keys


def with_antenna_or_pulses(rng, keys, distance_mm):
    if rng.random() < 0.3:
        low_mhz = rng.choice((1000, 5900, 9410, 14_000))
        keys |= {"frequency_mhz": [low_mhz, low_mhz * 1.04], "aperture_diameter_mm": rng.choice((100, 300, 1200))}
        keys |= {"gain_dbi": rng.uniform(20, 40), "conducted_dbm": rng.uniform(-5, 35 + distance_mm / 500)}
        keys |= {"aperture_efficiency_percent": 60} if rng.random() < 0.5 else {}
    if rng.random() < 0.3:
        keys.pop("duty_cycle_percent", None)
        keys |= {"pulse_width_us": rng.choice((0.5, 10, 100)), "pulse_repetition_hz": rng.choice((100, 2000))}
        keys["conducted_dbm"] += 25
    if rng.random() < 0.3:
        keys |= {"antenna_size_mm": 400, "beamwidth_deg": 4, "scan_angle_deg": 360, "scan_interlock": True}
    return keys


def random_device(seed, *, radios=None, modes=None, measured=False):
    rng = random.Random(seed)
    distance_mm = rng.choice(_DISTANCES_MM)
    condition = {
        "name": "Use",
        "distance_mm": distance_mm,
        "body_region": rng.choice(("head-body",) * 6 + ("limb",) * 3 + ("implant",)),
        "population": rng.choice(("general",) * 3 + ("occupational",)),
        "ground_reflection": rng.random() < 0.2,
    }
    names = list("ABCD"[: radios or rng.randint(1, 3)])
    data = {
        "eut": {"name": f"Device {seed}"},
        "standards": [ALL_STANDARDS[seed % 4]],
        "conditions": [condition],
        "radios": [
            {
                "name": name,
                "modes": [random_mode(rng, f"M{n}", distance_mm, measured) for n in range(modes or rng.randint(1, 3))],
            }
            for name in names
        ],
        "simultaneous": [names] if len(names) > 1 else [],
        "antenna_spacing_mm": rng.choice((None, 10, 20)),
        "interpolate_distance": rng.choice((None, None, True, False)),
    }
    if seed >= FIRST_WORLD_SEED:
        data["standards"] = [rng.choice((EU, EU, UK, CFR, ISSUE_6))]
        for one in modes_of(data):
            with_antenna_or_pulses(rng, one, distance_mm)
    return data


def modes_of(data):
    return [one for radio in data["radios"] for one in radio["modes"]]
