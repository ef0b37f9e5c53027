import django.db.models.deletion
from django.db import migrations, models

TIE_TO_THE_RESOURCE = (
    """
    UPDATE registrations_registration SET organisation_id = resource.organisation_id
    FROM registrations_resource resource WHERE resource.id = resource_id
    """,
    """
    ALTER TABLE registrations_registration ADD CONSTRAINT owned_with_its_resource
    FOREIGN KEY (resource_id, organisation_id)
    REFERENCES registrations_resource (id, organisation_id) DEFERRABLE INITIALLY DEFERRED
    """,
)
UNTIE = "ALTER TABLE registrations_registration DROP CONSTRAINT owned_with_its_resource"


class Migration(migrations.Migration):
    dependencies = [("registrations", "0005_indexes_for_totals")]

    operations = [
        migrations.AddField(
            model_name="registration",
            name="organisation",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                default=0,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="registrations",
                to="participants.organisation",
            ),
            preserve_default=False,
        ),
        migrations.AddIndex(
            model_name="registration",
            index=models.Index(fields=["organisation", "status"], name="registrations_by_owner"),
        ),
        migrations.AddConstraint(
            model_name="resource",
            constraint=models.UniqueConstraint(
                fields=("id", "organisation"), name="resource_with_its_owner"
            ),
        ),
        migrations.RunSQL(TIE_TO_THE_RESOURCE, UNTIE),
    ]
