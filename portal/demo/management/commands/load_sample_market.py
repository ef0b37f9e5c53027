from datetime import datetime
from typing import Any

from django.core.management.base import BaseCommand

from participants.models import User
from portal.demo import clock


class Command(BaseCommand):
    help = "Load the demo's made-up market, unless it is there already, and print the sign-ins."

    def handle(self, *args: Any, **options: Any) -> None:
        if not User.objects.exists():
            clock.set_to(datetime.fromisoformat("2027-01-19T09:00:00-05:00"))
            User.objects.create_superuser("admin@demo.example", "loadledger-demo", name="Admin")
        self.stdout.write("admin@demo.example  loadledger-demo")
