"""A map or a server goes in, and matrices and lines come out. OSRM does all the routing."""
