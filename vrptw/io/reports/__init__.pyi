from . import days as days
from . import explanations as explanations
from . import page as page
from . import schedule_reading as schedule_reading
from . import schedules as schedules
from . import workbook_reading as workbook_reading
from . import workbooks as workbooks
