from core.models import Job
from registrations.models import Assessment, AssetImport, Registration
from registrations.operations import assessing, importing


def assess(job: Job, *, assessment_id: int) -> None:
    assessing.complete(job, Assessment.objects.get(pk=assessment_id))


def follow_reference_data(job: Job, *, market: str) -> None:
    registrations = Registration.objects.filter(planning_year__market=market)
    assessing.inputs_changed(registrations, cause="The reference data changed", readings=False)


def import_assets(job: Job, *, import_id: int) -> None:
    importing.complete(job, AssetImport.objects.get(pk=import_id))
