from functools import partial

from core import jobs
from core.models import Job
from metering import operations
from metering.models import Upload
from participants.models import User


def process_upload(job: Job, *, upload_id: int, user_id: int) -> None:
    operations.process(
        Upload.objects.get(pk=upload_id),
        by=User.objects.get(pk=user_id),
        progress=partial(jobs.report_progress, job),
    )
