from django.apps import AppConfig

DIGEST_HOUR = 7


class CoreConfig(AppConfig):
    name = "core"

    def ready(self) -> None:
        from core import notices, scans

        scans.daily(notices.send_digests, from_hour=DIGEST_HOUR)
