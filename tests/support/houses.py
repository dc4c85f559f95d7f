"""Houses with addresses for the made-up town, as OpenStreetMap's XML."""

from .town import as_xml, node, way

_FIRST_ID = 14 * 10**9


def tags_of(street, number, postcode="", town=""):
    parts = {"street": street, "housenumber": number, "postcode": postcode, "city": town}
    return {f"addr:{key}": text for key, text in parts.items() if text}


class Houses:
    def __init__(self):
        self.objects = []

    def __str__(self):
        return "\n".join(self.objects)

    def node(self, point, tags=None):
        self.objects.append(node(number := _FIRST_ID + len(self.objects), point, tags or {}))
        return number

    def house(self, point, *parts):
        return self.node(point, tags_of(*parts))

    def ring(self, corners, tags=None):
        nodes = [self.node(corner) for corner in corners]
        self.objects.append(
            way(number := 10**9 + len(self.objects), [*nodes, nodes[0]], tags or {})
        )
        return number

    def building(self, point, tags=None):
        steps = ((-0.04, -0.04), (0.04, -0.04), (0.04, 0.04), (-0.04, 0.04))
        return self.ring([(point[0] + x, point[1] + y) for x, y in steps], tags)

    def relation(self, members, tags):
        parts = "".join(f'<member type="{t}" ref="{n}" role="{role}"/>' for t, n, role in members)
        self.objects.append(f'<relation id="{len(self.objects)}">{parts}{as_xml(tags)}</relation>')
