# Nothing here is visible from Python; removal.pxd lists what other modules use.
