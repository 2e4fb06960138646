"""For `relayplan bench` on planar cases: a chain of relays from each device to the base."""

import json
import math
import sys


def main() -> None:
    scenario = json.load(sys.stdin)
    base = complex(scenario["base"]["x"], scenario["base"]["y"])
    hop: float = scenario["relay"]["range"]
    print("x,y")
    for device in scenario.get("sensors", []) + scenario.get("relays", []):
        way = complex(device["x"], device["y"]) - base
        first_hop: float = device.get("range", hop)
        rest = max(abs(way) - first_hop, 0)
        hops = max(math.ceil(rest / hop), 1)
        for k in range(1, hops + 1):
            relay = base + way / (abs(way) or 1) * rest * k / hops
            print(f"{relay.real},{relay.imag}")


main()
