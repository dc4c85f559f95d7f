"""Tables of stops, and the fleets and matrices beside them."""
