"""`bootcut sync`: find the offset and drift between sensors and footage."""

from pathlib import Path

import click

from analysis.detection import detect
from analysis.recording import Sensor
from highlights.cli.footage import open_timeline, sync_by_sound, video_option
from highlights.cli.output import json_option, print_json, warn
from highlights.cli.sensors import sensor_options


@click.command("sync")
@sensor_options
@video_option
@json_option
def command(sensors: tuple[Sensor, ...], videos: tuple[Path, ...], as_json: bool) -> None:
    """Line the sensors up with the footage, by the sound of the kicks."""
    timeline = open_timeline(videos)
    detection = detect(sensors)
    warn(detection.warnings)
    found = sync_by_sound(detection.events, sensors, timeline)
    offset_s, drift = round(found.clock.offset_s, 4), round(found.clock.drift, 8)
    if as_json:
        evidence = {"confidence": round(found.confidence, 4), "matched": found.matched}
        print_json({"offset_s": offset_s, "drift": drift, **evidence})
    else:
        click.echo(
            f"offset      {offset_s:.3f} s\n"
            f"drift       {drift:z.6f} ({drift * 1e6:z.0f} ppm)\n"
            f"confidence  {found.confidence:.3f}\n"
            f"matched     {found.matched} of {len(detection.events)} kicks"
        )
