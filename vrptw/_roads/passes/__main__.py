"""python -m vrptw._roads.passes PASS MAP FORMAT [NUMBER ...]"""

import sys
from importlib import import_module

from .map_file import MapFile

if __name__ == "__main__":
    name, path, file_format, *numbers = sys.argv[1:]
    try:
        import_module(f".{name}", __package__).run(MapFile(path, file_format), *map(float, numbers))
    except RuntimeError as error:  # which is how osmium refuses a file
        sys.exit(str(error))
