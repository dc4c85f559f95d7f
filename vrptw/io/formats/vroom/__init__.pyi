from . import answers as answers
from . import plans as plans
from . import problems as problems
