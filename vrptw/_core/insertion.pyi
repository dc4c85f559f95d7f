# Nothing here is visible from Python; insertion.pxd lists what other modules use.
