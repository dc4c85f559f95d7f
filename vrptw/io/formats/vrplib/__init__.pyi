from . import reading as reading
from . import syntax as syntax
from . import writing as writing
