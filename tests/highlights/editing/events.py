from analysis.events import Event


def shot(time_s, speed_kmh=80.0, **fields):
    usual = {"type": "full_instep", "side": None, "confidence": 0.9, "intensity": 5.0}
    return Event(time_s=time_s, speed_kmh=speed_kmh, **usual | fields)


def side_foot(time_s, speed_kmh=40.0, **fields):
    return shot(time_s, speed_kmh, type="side_foot", **fields)
