# Nothing here is visible from Python; moves.pxd lists what other modules use.
