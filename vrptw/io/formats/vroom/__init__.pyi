from . import answers as answers
from . import labels as labels
from . import plans as plans
from . import problems as problems
