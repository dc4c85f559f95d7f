"""The heaviest route under given weights, which bounds the fleet. It knows no plan."""
