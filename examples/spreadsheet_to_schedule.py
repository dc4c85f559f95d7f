"""From a table of stops to a driver's schedule."""

from pathlib import Path

import vrptw

instance = vrptw.read(Path(__file__).parent.parent / "data" / "stops.csv", capacity=90, speed=30)
result = vrptw.solve(instance, time_limit=0.5)
print(result)
for vehicle, stops in enumerate(result.solution.schedule, 1):
    print(f"Vehicle {vehicle}")
    for stop in stops:
        hours, minutes = divmod(round(stop.start), 60)
        print(f"  {hours:02}:{minutes:02}  {stop.id}")
vrptw.write(result, "schedule.xlsx")
