from django.apps import AppConfig


class MeteringConfig(AppConfig):
    name = "metering"
    verbose_name = "Meter data"

    def ready(self) -> None:
        from core import navigation

        navigation.add(navigation.Entry("Meter data", "meters", order=40))
