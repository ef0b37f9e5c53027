from importlib import import_module

from django.apps import AppConfig


class PortalConfig(AppConfig):
    name = "portal"

    def ready(self) -> None:
        from core import navigation

        # Here rather than in the package, so that commands without a server start at once.
        import_module("portal.celery")
        navigation.add(navigation.Entry("Home", "home", order=0))
