from django.apps import AppConfig


class ParticipantsConfig(AppConfig):
    name = "participants"
    verbose_name = "People and organisations"

    def ready(self) -> None:
        from core import navigation

        navigation.add(navigation.Entry("People", "organisations", order=90))
