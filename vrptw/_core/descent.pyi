# Nothing here is visible from Python; descent.pxd lists what other modules use.
