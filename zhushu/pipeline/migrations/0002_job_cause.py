from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("pipeline", "0001_initial")]

    operations = [migrations.AddField("job", "cause", models.JSONField(blank=True, null=True))]
