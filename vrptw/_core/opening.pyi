# Nothing here is visible from Python; opening.pxd lists what other modules use.
