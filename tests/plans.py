"""Site plans for tests, and the independent sums that they are checked against."""

import math

from tests.builders import document, hours

BANDS_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
A_WEIGHTING_DB = (-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1, -1.1)
# Auckland, Wellington, Invercargill and Waitangi in the Chatham Islands, as latitude and longitude.
TOWNS = ((-36.8485, 174.7633), (-41.2865, 174.7762), (-46.4132, 168.3538), (-43.9535, -176.5597))


def wall(*points, height_m=3):
    return {"points": [list(each) for each in points], "height_m": height_m}


def site(*items, at=((50, 0),), barriers=(), receiver=None, plan=None, **fields):
    """One activity, with a neighbour at each point of `at`."""
    receivers = [{"position": list(point), **(receiver or {})} for point in at]
    return document(*items, receivers=receivers, plan={"barriers": list(barriers), **(plan or {})}, **fields)


def pump(x=0, y=0, **fields):
    return {"name": "Pump", "lp_10m": 80, "position": [x, y], **fields}


def lorries(*route, **fields):
    return {
        "name": "Lorries",
        "lp_10m": 80,
        "movement": "fast",
        "quantity": 20,
        "speed_kmh": 30,
        "route": route,
        **fields,
    }


def busy_site(**fields):
    """Every kind of row, with barriers that hide some of each from some neighbours."""
    return site(
        pump(ref="C.4.76", lp_10m=None, height_m=1),
        {"name": "Digger", "ref": "C.2.14", "movement": "slow", "route": [[-20, 10], [25, 12.5]]},
        lorries([-80, -20], [0, -25], [90, -10], lmax_10m=88),
        pump(30, -5, name="Saw", screening_db=[0, 12, 0]),
        at=((0, 60), (70, 45), (-10, -70)),
        barriers=[wall((-30, 20), (30, 22), (50, 5)), {**wall((-40, -32), (10, -35), height_m=2.4), "name": "Fence"}],
        hours=hours("19:00", "23:00"),
        **fields,
    )


def street(count, **fields):
    """Night paving along 800 m of road with a bend, and rows of 40 houses on both sides of it."""
    receivers = []
    for index in range(count):
        row, lot = divmod(index, 40)
        x = 10 + 20 * lot
        y = (-1) ** row * (22 + 34 * (row // 2)) + max(0, x - 400) / 4
        outline = [[x - 6, y - 6], [x + 6, y - 6], [x + 6, y + 6], [x - 6, y + 6]]
        receivers.append({"name": f"{lot + 1} Street {row + 1}", "outline": outline})
    crew = ({"name": "Paver", "lp_10m": 75}, {"name": "Roller", "lp_10m": 73, "movement": "slow"})
    data = document(*crew, receivers=receivers, hours=hours("21:00", "05:00"), **fields)
    data["activities"][0] |= {"name": "Paving", "zone": {"points": [[0, 0], [400, 0], [800, 100]]}}
    return data


def ground_m(first, second):
    """Between two latitudes and longitudes: the chord through the WGS 84 ellipsoid, by its two semi-axes.

    Over 10 km it is 1 mm short of the geodesic.
    """

    def in_space(latitude, longitude):
        major_m, minor_m = 6_378_137, 6_356_752.314245
        reduced = math.atan(minor_m / major_m * math.tan(math.radians(latitude)))
        radius_m, turn = major_m * math.cos(reduced), math.radians(longitude)
        return radius_m * math.cos(turn), radius_m * math.sin(turn), minor_m * math.sin(reduced)

    return math.dist(in_space(*first), in_space(*second))
