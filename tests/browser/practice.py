"""A minute of simulated shooting practice, loud enough to sync by itself."""

from analysis.readers import write_csv
from analysis.simulate import PlannedKick, simulate_player
from highlights.demo.footage import write_footage

KICK_TIMES_S = (5.0, 13.3, 20.1, 29.6, 36.2, 45.4, 52.1, 60.9)


def write_practice(folder):
    footage_file, sensor_file = folder / "match.mp4", folder / "mia-right.csv"
    write_footage(footage_file, [time_s + 2 for time_s in KICK_TIMES_S], 68, height=144, fps=15)
    kicks = [PlannedKick(time_s, side="right") for time_s in KICK_TIMES_S]
    simulation = simulate_player(1, 66, kicks=kicks, sides=["right"], activities=["stand", "walk"])
    write_csv(simulation.sensors[0].recording, sensor_file)
    return footage_file, sensor_file
