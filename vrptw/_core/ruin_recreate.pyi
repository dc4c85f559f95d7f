# Nothing here is visible from Python; ruin_recreate.pxd lists what other modules use.
