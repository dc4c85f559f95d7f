from . import config as config
from . import margin_option as margin_option
from . import overrides as overrides
from . import plans as plans
from . import table_files as table_files
from . import traffic_option as traffic_option
from . import traffic_texts as traffic_texts
from . import writing as writing
